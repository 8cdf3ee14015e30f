import type { OutputFormat } from "../../engine/formats/index.ts";
import type { Values } from "../../engine/language/fill.ts";
import type { Use } from "../../engine/language/findings.ts";
import type { Vocabulary } from "../../engine/language/vocabulary.ts";
import type { Place } from "../../schemas/problem.ts";
import type { Version } from "../../schemas/stored.ts";
import type { Culture, Value } from "../../schemas/value.ts";
import type { Derived } from "../binding/derived.ts";
import type { Uses } from "../binding/uses.ts";
import type { OwnFont } from "../core/ports/converter.ts";
import type { BoundDocument } from "../documents/produce.ts";
import type { Template } from "../documents/template.ts";
import type { CompiledDelivery } from "./delivery.ts";

export const DEFAULT_DESTINATION = "documents";

export interface CompiledDocument extends BoundDocument {
  id: string;
  template: Template;
  templateName: string;
  /** Places what is found in its template. */
  place: Place;
  formats: readonly OutputFormat[];
  /** A stored path. */
  destination: string;
  when(values: Values): boolean;
  /** What its template shows, and what its password is made from. */
  uses: Uses;
  password: CompiledPassword | undefined;
  combine: CompiledCombine | undefined;
  /** The name has no extension. */
  placeFor(values: Values): { folders: string[]; name: string };
}

/** A version, ready to run. */
export interface CompiledWorkflow {
  /** Throws if one that is `required` is blank. */
  requireFields(values: Values): void;
  version: Version;
  culture: Culture;
  /** Set in a dry run, which counts them. */
  onComparedBlank?: ((field: string, entryId: string) => void) | undefined;
  derived: Derived;
  fonts: readonly OwnFont[];
  /** Every name that some part of it may use. */
  vocabulary: Vocabulary;
  /** What its documents, names, conditions and deliveries use. */
  uses: Uses;
  documents: readonly CompiledDocument[];
  /** By the name of their steps. */
  deliveries: ReadonlyMap<string, CompiledDelivery>;
  approver: ((values: Values) => string) | undefined;
  /** Set if a document has a password. */
  secrets: Secrets | undefined;
}

export interface CompiledPassword {
  uses: readonly Use[];
  /** Throws for one that is blank, or that nobody could type. */
  of(values: Values): string;
}

/** What stands for a secret. */
export const CONCEALED = "•••";

/** What the log must not show. */
export interface Secrets {
  /** Whether a password is made from this field, or it is computed from one that is. */
  has(field: string): boolean;
  /** A message without the record's passwords, and without the values that they are made from. */
  conceal(text: string, values: Values): string;
  /** What `render` gives, such as a subject, if no tag may show those. */
  renderConcealed(render: (values: Values) => string, values: Values): string;
}

export interface CompiledCombine {
  /** Without the extension. */
  nameAt(time: number): string;
  /** A record's values of the fields in `sortBy`. */
  keysOf(values: Values): Value[];
}
