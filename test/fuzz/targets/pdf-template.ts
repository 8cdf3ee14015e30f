import { readFileSync } from "node:fs";
import { compileTemplate } from "../../../index.ts";
import { button, rawPdf, stream, widget } from "../../support/pdf-template.ts";
import type { Target } from "../case.ts";
import { RECORD, tagsIn } from "../inputs/tags.ts";
import { mutateBytes, mutateText, ODD_NUMBERS, repeated, replaceOne } from "../mutate/text.ts";

const PACKED = readFileSync(new URL("../../../examples/parking-permit/application.pdf", import.meta.url));
const PLAIN = rawPdf({
  annotations: [
    widget("Name", 0, "/FT/Tx/Q 1/MK<</BC[0]/BG[1 1 0]/R 0>>/BS<</W 1/S/D/D[2]>>/DA(/Helv 0 Tf 1 0 0 rg)"),
    widget("Code", 1, "/Parent 8 0 R/Ff 16777216/MaxLen 9/V(12)/MK<</BC[0]>>"),
    widget("Zone", 2, "/FT/Ch/Ff 2097152/Opt[[(N)(North)](West)]/V[(N)]"),
    button("Paid", 3),
    button("", 4, "0", "/Parent 9 0 R/AS/0"),
    button("", 5, "1", "/Parent 9 0 R/AS/Off"),
    widget("Logo", 6, "/FT/Btn/Ff 65536/AP<</N 99 0 R>>"),
    "/Subtype/Link/Rect[0 0 9 9]/Dest(top)",
  ],
  content: "q 1 0 0 1 0 0 cm (text) Tj Q",
  page: "/Rotate 0/UserUnit 1/CropBox[0 0 400 300]/Resources<</XObject<</X 99 0 R>>>>",
  catalog: "/Outlines<</First 7 0 R>>/Names<</Dests<</Names[(top)[3 0 R/Fit]]>>>>",
  form: "/DR<</Font<</Helv<</BaseFont/House/FontDescriptor<</FontFile2 4 0 R>>>>>>>>",
  objects: {
    7: "<</Title(Start)/Dest[3 0 R/Fit]/Count 1>>",
    8: "<</T(group)/FT/Tx>>",
    9: "<</T(Size)/FT/Btn/Ff 32768/Opt[(S)(M)]>>",
    99: stream("BT (4) Tj ET", "/BBox[0 0 20 20]/Matrix[1 0 0 1 0 0]"),
  },
}).toString("latin1");

const VALUE = /\d{1,3} 0 R|\[[^[\]]{0,99}\]|\([^()]{0,99}\)|<<[^<>]{0,99}>>|(?<=\/\w{1,9})\/\w+/g;
const ODD_VALUES = [
  "null",
  "true",
  "[]",
  "<<>>",
  "()",
  "<F>",
  "/Off",
  " -1",
  "[[[1]]]",
  "(a.b..c)",
  "[0 0 0 0]",
];
const DATA = {
  ...RECORD,
  Name: "Ada",
  Zone: "West",
  Paid: true,
  Size: "M",
  Address: "1 Quay",
  Electric: "yes",
};

export const pdfTemplate: Target = (dice) => {
  const text = dice.changed(PLAIN, 4, (_, one) =>
    dice.either(
      () => replaceOne(dice, one, VALUE, () => ` ${dice.pick([99, dice.below(18)])} 0 R`),
      () => replaceOne(dice, one, VALUE, () => ` ${dice.pick(ODD_VALUES)}`),
      () => replaceOne(dice, one, /[\d.]+/g, () => dice.pick(ODD_NUMBERS)),
      () =>
        replaceOne(dice, one, /\d{1,3} 0 R|\d{1,3} 0 obj.{0,500}?endobj|\(\w{1,9}\)|\w+/gs, (found) =>
          repeated(dice, `${found} `),
        ),
      () => mutateText(dice, one),
    ),
  );
  const bytes = Buffer.from(text, "latin1");
  const input = dice.oneIn(5) ? mutateBytes(dice, dice.pick([bytes, PACKED]), /obj|stream/g) : bytes;
  const place = dice.oneIn(3) ? [{ text: tagsIn(dice), x: 5, y: 5, width: 200, height: 200 }] : undefined;
  const prefilled = dice.oneIn(2) ? "keep" : "empty";
  const options = { flatten: dice.oneIn(2), missing: "blank", place, prefilled } as const;
  return {
    input,
    async read() {
      const template = await compileTemplate(input);
      template.inspect();
      return template.render(DATA, options);
    },
    check(output) {
      if (
        /\b(?:NaN|undefined)\b|Infinity/.test(Buffer.from(output).toString("latin1")) &&
        !/NaN|undefined|Infinity/.test(text)
      )
        throw new Error("The PDF has a number that is none.");
    },
  };
};
