/** Tests whole texts, whatever their case. `*` is any text, `?` any letter, and `~` makes the next of these plain. */
export function wildcardTest(pattern: string): (text: string) => boolean {
  const pieces = ["^"];
  for (const [sign] of pattern.matchAll(/~[*?~]|./gsu)) {
    if (sign === "*") pieces.push("");
    else
      pieces[pieces.length - 1] +=
        sign === "?" ? "." : sign.replace(/^~(?=.)/, "").replace(/[$()*+.?[\\\]^{|}]/, "\\$&");
  }
  pieces[pieces.length - 1] += "$";
  // One search for each piece, since one expression with many `.*` can take for ever.
  const searches = pieces.map((piece) => new RegExp(piece, "gisu"));
  return (text) => {
    let at = 0;
    return searches.every((search) => {
      search.lastIndex = at;
      const isFound = search.test(text);
      at = search.lastIndex;
      return isFound;
    });
  };
}
