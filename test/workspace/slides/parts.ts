import { randomHex } from "../world.ts";
import { IDENTITY, sizeOf } from "./geometry.ts";

const newPartId = () => `g${randomHex(11)}_0_0`;

const placeholderShape = (objectId: string, placeholder: object, top = 0, height = 1_000_000) => ({
  objectId,
  size: sizeOf(8_520_600, height),
  transform: { ...IDENTITY, translateX: 311_700, translateY: top },
  shape: { shapeType: "TEXT_BOX", shapeProperties: {}, placeholder },
});

export const notesShape = (objectId: string) =>
  placeholderShape(objectId, { type: "BODY", index: 1 }, 4_343_400);

export const notesPage = (slideId: string, shape?: { objectId: string }) => ({
  objectId: `${slideId}:notes`,
  pageType: "NOTES",
  pageElements: shape ? [shape] : [],
  notesProperties: { speakerNotesObjectId: shape?.objectId ?? newPartId() },
});

const LAYOUTS = {
  TITLE: ["CENTERED_TITLE", "SUBTITLE"],
  TITLE_AND_BODY: ["TITLE", "BODY"],
  TITLE_ONLY: ["TITLE"],
  BLANK: [],
};

const placeholders = (types: string[], idOf: (index: number) => string) =>
  types.map((type, index) =>
    placeholderShape(idOf(index), { type }, 445_025 + index * 1_100_000, index === 0 ? 1_000_000 : 3_000_000),
  );

/** A new presentation: one title slide, and four of the predefined layouts. */
export function blankPresentation() {
  const masterObjectId = "simple-light-2";
  const layouts = Object.entries(LAYOUTS).map(([name, types], number) => ({
    objectId: `p${number + 2}`,
    pageType: "LAYOUT",
    pageElements: placeholders(types, (index) => `p${number + 2}_i${index}`),
    layoutProperties: { masterObjectId, name, displayName: name },
  }));
  const pageElements = placeholders(LAYOUTS.TITLE, (index) => `i${index}`);
  for (const [index, { shape }] of pageElements.entries())
    Object.assign(shape.placeholder, { parentObjectId: `p2_i${index}` });
  const slideProperties = {
    layoutObjectId: "p2",
    masterObjectId,
    notesPage: notesPage("p", notesShape("i3")),
  };
  return {
    pageSize: sizeOf(9_144_000, 5_143_500),
    slides: [{ objectId: "p", pageElements, slideProperties }],
    masters: [
      { objectId: masterObjectId, pageType: "MASTER", masterProperties: { displayName: "Simple Light" } },
    ],
    layouts,
    locale: "en",
    notesMaster: { objectId: "n", pageType: "NOTES_MASTER" },
  };
}
