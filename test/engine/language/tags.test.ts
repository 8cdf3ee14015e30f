import { describe, expect, test } from "vitest";
import { compileTemplate } from "../../../index.ts";
import { docx, linesOf, paragraph, picture, run, table } from "../../support/docx.ts";
import { png } from "../../support/office.ts";

async function merged(body, data, options = {}) {
  const warnings: string[] = [];
  const template = await compileTemplate(docx(body));
  const file = await template.render(data, { ...options, onWarning: ({ cause }) => warnings.push(cause) });
  return { lines: linesOf(file), warnings };
}
const text = async (body, data, options?) => (await merged(body, data, options)).lines.join("\n");

describe("a tag finds its field", () => {
  const long = `${"How, if at all, would you rate this? ".repeat(11)}`;
  test.each([
    ["{{ Full Name }}", "Full Name"],
    ["<<Full Name>>", "Full Name"],
    ["{{full_name}}", "Full Name"],
    ["{{full-name}}", "Full  Name "],
    ["{{What’s your “name”?}}", `What's your "name"?`],
    ["{{Line one Line two}}", "Line one\nLine two"],
    ["{{Yes | No}}", "Yes | No"],
    ["{{1. Name, e.g. Ada}}", "1. Name, e.g. Ada"],
    ["{{Availability [Monday]}}", "Availability [Monday]"],
    ["{{# of guests}}", "# of guests"],
    ["{{Size {cm}}}", "Size {cm}"],
    ["<<Age > 18>>", "Age > 18"],
    ["{{else}}", "else"],
    ["{{__proto__}}", "__proto__"],
    [`{{${long}}}`, long],
  ])("%s", async (tag, title) => {
    expect(
      await text(
        tag,
        Object.fromEntries([
          [title, "found"],
          ["Other", "no"],
        ]),
      ),
    ).toBe("found");
  });

  test("with one word of it bold", async () => {
    expect(await text(paragraph("{{first ", run("name", "<w:b/>"), "}}"), { "First name": "Ada" })).toBe(
      "Ada",
    );
  });

  test("exactly before loosely, and never by a guess", async () => {
    const data = { Name: "upper", name: "lower" };
    expect(await text("{{Name}} {{name}}", data)).toBe("upper lower");
    await expect(text("{{NAME}}", data)).rejects.toThrow('could be any of the fields "Name" and "name"');
  });

  test("before its filters, though the title holds a pipe", async () => {
    expect(await text("{{A | B | upcase | append: [A]}}", { "A | B": "x", A: "y" })).toBe("Xy");
  });

  test("a built-in is not taken for a field of a like name", async () => {
    expect(await text("{{_date}}", { Date: "mine" })).toMatch(/^\d{4}-\d\d-\d\d$/);
  });
});

test("a value is only ever text", async () => {
  const value = `{{b}} <<b>> </w:t> & "' $& 😀`;
  expect(await text("{{a}}", { a: `${value}\u0001`, b: "no" })).toBe(value);
});

test("line breaks and tabs stay", async () => {
  expect(await text("{{a}}", { a: "1\r\n2\t3" })).toBe("1\n2\t3");
});

test("dropEmptyLines drops the lines of empty values, and no others", async () => {
  const body = ["{{Line 1}}", "{{Line 2}}", "", "{{City}} {{Zip}}", "Tel: {{Line 2}}"];
  const data = { "Line 1": "1 High St", "Line 2": "", City: "Leeds", Zip: "" };
  expect((await merged(body, data, { dropEmptyLines: true })).lines).toEqual([
    "1 High St",
    "",
    "Leeds ",
    "Tel: ",
  ]);
  expect((await merged(body, data)).lines).toHaveLength(5);
});

test("dropEmptyLines also drops a line that ends in a line break", async () => {
  const address = paragraph(["{{a}}", "{{b}}", "{{c}}"].map((tag) => run(tag)).join("<w:r><w:br/></w:r>"));
  expect(await text(address, { a: "1", b: "", c: "3" }, { dropEmptyLines: true })).toBe("1\n3");
});

test("a filter's failure names the tag", async () => {
  await expect(text(["", "{{Qty | times: 2}}"], { Qty: "many" })).rejects.toThrow(
    "body, paragraph 2, {{Qty | times: 2}}:",
  );
});

describe("what matches nothing", () => {
  const body = ["{{Nmae}}|{{#order}}|{{Name | upcse}}", "{{offer}}", "Offer {{Name}}", "{{/offer}}"];
  const data = { Name: "Ada" };

  test("that is a filter like no other is offered none in its place", async () => {
    await expect(text(["{{Name | currency}}"], data)).rejects.toThrow("no filter. The manual's page Filters");
  });

  test("stops the merge, naming each place and the nearest field", async () => {
    const { problems } = await text(body, data).catch((error) => error);
    expect(problems.map(({ place, cause }) => `${place}: ${cause}`)).toEqual([
      'body, paragraph 1: {{Nmae}} matches no field. The nearest is "Name".',
      "body, paragraph 1: {{#order}} is another tool's syntax.",
      'body, paragraph 1: {{Name | upcse}} uses "upcse", which is no filter. The nearest is "upcase".',
      'body, paragraph 2: {{offer}} matches no field. The nearest is "Name".',
    ]);
  });

  test("is left out under blank", async () => {
    expect((await merged(body, data, { missing: "blank" })).lines).toEqual(["||"]);
  });

  test("stays under keep", async () => {
    const { lines, warnings } = await merged(body, data, { missing: "keep" });
    expect(lines).toEqual([body[0], "{{offer}}", "Offer Ada", "{{/offer}}"]);
    expect(warnings).toHaveLength(4);
  });

  test("is ordinary text in angle brackets, with a warning", async () => {
    const { lines, warnings } = await merged("<<quoted {{Name}}>> <<words>>", data);
    expect(lines).toEqual(["<<quoted Ada>> <<words>>"]);
    expect(warnings).toEqual([expect.stringContaining("<<words>> matches no field")]);
  });

  test("so does a half-typed tag, and another tool's block", async () => {
    await expect(text("{{Name} and {{Name}}", data)).rejects.toThrow("opened but not closed");
    await expect(text("{% if a %}", data)).rejects.toThrow("another tool's syntax");
    const { lines, warnings } = await merged("{{Name} and {{Name}}", data, { missing: "keep" });
    expect(lines).toEqual(["{{Name} and Ada"]);
    expect(warnings).toEqual([expect.stringContaining("opened but not closed")]);
  });
});

test("inspect lists each field with its kind and places", async () => {
  const body = [
    "{{Name}} {{Fee | times: [Qty]}} {{_date}}",
    "{{#if Total > 100 and Member}}{{Embed QRCODE, url, size = 90}}{{/if}}{{offer}}x{{/offer}}",
    table([["{{item.price}}", "{{Embed IMAGE, Photo}}"]]),
    paragraph(
      picture("p", { alt: "logo" }),
      picture("p", { alt: "A picture of a house, in the sun", id: 2 }),
    ),
    "{{#each guest}}x{{/each}} {{?other}}",
  ];
  const template = await compileTemplate(
    docx(body, { headers: { first: "{{Name}}" }, pictures: { p: await png(2, 2) } }),
  );
  const { fields, warnings } = template.inspect();
  expect(fields[0]).toEqual({ name: "Name", kind: "text", where: "body, paragraph 1; first-page header" });
  expect(fields.map(({ name, kind }) => `${kind} ${name}`).slice(1)).toEqual([
    "text Fee",
    "text Qty",
    "text _date",
    "condition Total",
    "condition Member",
    "qrcode url",
    "section offer",
    "list item",
    "text item.price",
    "image Photo",
    "image logo",
    "list guest",
  ]);
  expect(warnings).toEqual([expect.stringContaining("{{?other}} is another tool's syntax")]);
});
