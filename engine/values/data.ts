import { mistake } from "../../schemas/problem.ts";
import type { Culture, Fields } from "../../schemas/value.ts";
import { isObject, plainValue, startWalk } from "./plain-data.ts";
import { isRequest, requestFields } from "./request-data.ts";

/** A record from an object of values, or from a request body of the PDF API. */
export function fieldsFromData(data: unknown, culture: Culture): { fields: Fields; isApiRequest: boolean } {
  if (isObject(data)) {
    const isApiRequest = isRequest(data);
    const walk = startWalk(culture);
    const fields = isApiRequest ? requestFields(data, walk) : plainValue(data, walk, 0).fields;
    if (fields) return { fields, isApiRequest };
  }
  throw Array.isArray(data)
    ? mistake(
        "The data is a list, but one document is made from one object of values.",
        'Give the list a name, like { "item": [...] }, or use "paperline run" for a document per row.',
      )
    : mistake("The data is not an object of values.", 'Write it like { "Name": "Ada" }.');
}
