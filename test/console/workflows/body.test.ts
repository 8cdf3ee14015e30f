import fc from "fast-check";
import { expect, test } from "vitest";
import { addressFor } from "../../../console/src/workflows/body/address.ts";
import { readBody } from "../../../console/src/workflows/body/read.ts";
import { writeBody } from "../../../console/src/workflows/body/write.ts";
import { shapeOf } from "../../../engine/language/shape.ts";
import { vocabularyOf } from "../../../engine/language/vocabulary.ts";
import { compileHtml } from "../../../engine/text/html.ts";
import { fieldsFromData } from "../../../engine/values/data.ts";
import { DEFAULT_CULTURE as culture, EMPTY } from "../../../schemas/value.ts";

const DATA = { Name: "Ada & Bo", Fee: 5, offer: "", item: [{ Thing: "Hat" }, { Thing: "Map" }] };

/** The mail, without the line ends that HTML ignores. */
function mailOf(body: string): string {
  const { fields } = fieldsFromData(DATA, culture);
  const vocabulary = vocabularyOf({ record: shapeOf(fields), builtins: { fields: [] } });
  return compileHtml(body)
    .bind({ vocabulary, missing: "error" })
    .renderNow({ fields, culture, builtin: () => EMPTY })
    .html.replaceAll("\n", "");
}

const edited = (body: string) => writeBody(readBody(body) as object);

const text = (text: string, ...marks) => ({
  type: "text",
  text,
  marks: marks.map((mark) => (typeof mark === "string" ? { type: mark } : mark)),
});
const link = (href: string) => ({ type: "link", attrs: { href } });
const line = (...parts) => ({
  type: "paragraph",
  content: parts.map((part) => (typeof part === "string" ? text(part) : part)),
});
const list = (type: string, ...items) => ({
  type,
  content: items.map((item) => ({
    type: "listItem",
    content: [item].flat().map((one) => (typeof one === "string" ? line(one) : one)),
  })),
});
const BREAK = { type: "hardBreak" };

test.each([
  "Dear {{Name}},\n\nAsk <ada@example.org> if a < b & c.\n{{#if Fee > 3}}Pay.{{/if}}",
  '<p>Due on {{Due | date: "%-d %B"}} &amp; {{#if Fee < 3 and A > B}}<b>late</b>{{/if}}</p>\n<p>Kind regards,<br>Us</p>',
  '<div><a href="https://example.org/?a=1&amp;on={{Due | date: "%Y"}}">Pay <b>now</b></a></div>',
  '<ol start="3">\n{{#each item}}\n<li>{{item.Thing}}</li>\n{{/each}}\n</ol>',
  "<div><i>{{Name | append: '&amp;lt;&lt;b>'}}</i> &lt;&lt;Name&gt;&gt;</div>\n<div><br></div>\n<div>&nbsp;a &nbsp;b</div>",
])("an edit elsewhere leaves this as it is written: %s", (body) => {
  expect(edited(body)).toBe(body);
});

test.each([
  '<p style="color: red">Hi</p>',
  "<table><tr><td>Hi</td></tr></table>",
  '<p>Hi <img src="logo.png"></p>',
  "<h1>Hi</h1>",
  "<p>Hi</p><!-- note -->",
  "<!doctype html><p>Hi</p>",
  "<style>p { margin: 0 }</style><p>Hi</p>",
  '<p><a href="https://example.org" title="Us">Hi</a></p>',
  "<div><p>Hi</p></div>",
  "<ul>Hi<li>a</li></ul>",
  "<ul>{{Name}}<li>a</li></ul>",
  '<ol type="a"><li>a</li></ol>',
  "<p>{{Na<b>me</b>}}</p>",
  "<p>&#123;&#123;Name}}</p>",
  "<p>{{#if Fee}}<b>{{/if}}Hi{{#if Fee}}</b>{{/if}}</p>",
])("HTML that the editor cannot hold is left to be edited as text: %s", (body) => {
  expect(readBody(body)).toBeUndefined();
});

const THINGS = "<li>Hat</li><li>Map</li>";

test.each([
  [
    "a repeat that fills an item",
    [list("bulletList", "{{#each item}}{{Thing}}{{/each}}")],
    `<ul>${THINGS}</ul>`,
  ],
  [
    "a repeat's tags as items",
    [list("orderedList", "{{#each item}}", "{{Thing}}", "{{/each}}")],
    `<ol>${THINGS}</ol>`,
  ],
  [
    "a repeat around a numbered list",
    [line("{{#each item}}"), list("orderedList", "{{Thing}}"), line("{{/each}}")],
    `<ol>${THINGS}</ol>`,
  ],
  [
    "a repeat that ends in an inner list",
    [list("bulletList", ["{{#each item}}{{Thing}}", list("bulletList", "{{Fee}}{{/each}}")])],
    "<ul><li><div>Hat</div><ul><li>5</li></ul></li><li><div>Map</div><ul><li>5</li></ul></li></ul>",
  ],
  [
    "a repeat that runs on",
    [line(text("Bring", "bold")), line("{{#each item}}{{Thing}}, {{/each}}")],
    "<div><b>Bring</b></div><div>Hat, Map, </div>",
  ],
  [
    "a repeat over line breaks",
    [line("{{#each item}}", BREAK, text("{{Thing}}", "bold"), BREAK, "{{/each}}")],
    "<div><b>Hat</b></div><div><b>Map</b></div>",
  ],
  [
    "a hidden block that ends in a list",
    [line("{{#if Fee > 9}}Bring:"), list("bulletList", "Hat{{/if}}"), line("Bye")],
    "<div>Bye</div>",
  ],
  ["a hidden item", [list("bulletList", "Hat", "{{offer}}Map{{/offer}}")], "<ul><li>Hat</li></ul>"],
  [
    "bold that ends within a hidden block",
    [line(text("Hi {{#if Fee > 9}}dear", "bold"), " friend{{/if}} there")],
    "<div><b>Hi </b> there</div>",
  ],
  [
    "a link on part of a tag, with a tag in its address",
    [line("{{Na", text("me}}", link('https://example.org/{{Name | append: "!"}}')))],
    '<div><a href="https://example.org/Ada%20%26%20Bo!">Ada &amp; Bo</a></div>',
  ],
  [
    "markup that was typed",
    [line("<b>Hi</b>"), line(), line("x")],
    "<div>&lt;b&gt;Hi&lt;/b&gt;</div><div><br></div><div>x</div>",
  ],
  [
    "several spaces",
    [line(" a  b"), line(text("c", "bold"))],
    "<div>&nbsp;a &nbsp;b</div><div><b>c</b></div>",
  ],
])("the mail is what the editor shows, with %s", (_, content, mail) => {
  const body = writeBody({ content });

  expect(mailOf(body)).toBe(mail);
  expect(mailOf(edited(body))).toBe(mail);
});

test("whatever the editor writes, it opens again and writes the same", () => {
  const words = fc.constantFrom(
    "a",
    "b c",
    "<i>",
    "&amp;",
    '"',
    '{{Name | append: "<b>&"}}',
    "<<Name>>",
    "{{#if Fee}}x{{/if}}",
  );
  const marks = fc.subarray(["bold", "italic", link('https://example.org/?a&b={{Fee | plus: "1"}}')]);
  const lines = fc
    .array(
      fc.oneof(
        fc.constant(BREAK),
        fc.tuple(words, marks).map(([word, some]) => text(word, ...some)),
      ),
      { maxLength: 4 },
    )
    .map((parts) => line(...parts));
  const items = fc.array(lines, { minLength: 1, maxLength: 2 });
  const lists = fc.array(items, { minLength: 1, maxLength: 2 }).map((all) => list("bulletList", ...all));
  fc.assert(
    fc.property(fc.array(fc.oneof(lines, lists), { maxLength: 4 }), (content) => {
      const body = writeBody({ content: [line(text("Hi", "bold")), ...content, line("Bye")] });
      expect(edited(body)).toBe(body);
    }),
  );
});

test.each([
  ["example.org/pay", "https://example.org/pay"],
  ["office@example.org", "mailto:office@example.org"],
  ["{{_link}}", "{{_link}}"],
  ['example.org/?on={{Due | date: "%Y"}}', 'https://example.org/?on={{Due | date: "%Y"}}'],
  ["http://example.org/{{Name}}", "http://example.org/{{Name}}"],
  ["our website", undefined],
  ["javascript:alert(1)", undefined],
])("the address %s links to %s", (typed, address) => {
  expect(addressFor(typed)).toBe(address);
});
