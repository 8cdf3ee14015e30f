import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import Stripe from "stripe";
import { expect, test, vi } from "vitest";
import manifest from "../package.json" with { type: "json" };
import { VENDORED } from "../scripts/build-vendor.mjs";
import { computer } from "./infra/workspace/auth/support.ts";
import { startCli } from "./support/cli.ts";
import { docx } from "./support/docx.ts";
import { needsProgram } from "./support/needs.ts";
import { needsPdf } from "./support/pdf.ts";
import { scratchFolder } from "./support/scratch.ts";

const ROOT = fileURLToPath(new URL("../", import.meta.url));
const DIST = join(ROOT, "dist");
const STRIPE_SECRET = "whsec_of_the_packed_package";
const PERMISSIVE =
  /^(?:MIT(?:-0)?|ISC|Apache-2\.0|0?BSD(?:-[23]-Clause)?|BlueOak-1\.0\.0|CC0-1\.0|CC-BY-3\.0)$/;

/** What `files` chooses from. The packed functions are there only once `npm pack` has run in the checkout. */
const SHIPPED = [
  ...new Set(manifest.files.map((path) => path.replace(/^terraform\/.*/, "terraform"))),
].filter((path) => existsSync(join(ROOT, path)));

const cannotPack = process.platform === "win32" || !needsProgram("tar");

const isPermissive = (licence = "") =>
  licence
    .replace(/[()]/g, "")
    .split(/ (?:OR|AND) /)
    .every((one) => PERMISSIVE.test(one));

/** The lock file's entries for what npm installs with the package, by path. */
const packagesOfUsers = () =>
  Object.entries<any>(JSON.parse(readFileSync(join(ROOT, "package-lock.json"), "utf8")).packages).filter(
    ([, { dev }]) => !dev,
  );

const noticesIn = (folder: string) =>
  readFileSync(join(folder, "licences.txt"), "utf8")
    .split(/\n={80}\n\n/)
    .map((notice) => {
      const [, name, licence, text] = /^(\S+) \S+ \((.+?)\)\n\n(.*)/s.exec(notice) as string[];
      return { name, licence, text };
    });

/** Every import and `require` of the code in dist/ that Node runs. */
async function importsOfDist() {
  const files = readdirSync(DIST, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.c?js$/.test(name) && dirname(name) !== "console")
    .map((name) => join(DIST, name));
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: files,
    outdir: scratchFolder(),
    write: false,
    bundle: true,
    format: "esm",
    external: ["*"],
    metafile: true,
  });
  return Object.entries(metafile.inputs).flatMap(([name, { imports }]) => {
    const file = join(ROOT, name);
    // esbuild does not see the calls of a `require` that a module has made for itself.
    const required = readFileSync(file, "utf8").match(/(?<=(?:\b|__)require(?:\.resolve)?\(")[^"]+/g) ?? [];
    return [...imports.map(({ path }) => path), ...required].map((specifier) => ({ file, specifier }));
  });
}

/** Unpacks what `npm pack` gives, beside its declared dependencies and no others. It needs no network. */
function installed() {
  const folder = scratchFolder();
  const modules = join(folder, "node_modules");
  const run = (program: string, ...args: string[]) =>
    execFileSync(program, args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
  // From a copy without scripts: packing would otherwise rebuild dist/ under the other tests.
  const copy = join(folder, "copy");
  for (const name of [...SHIPPED, "README.md", "LICENSE"])
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  writeFileSync(join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  const tarball = run("npm", "pack", copy, "--offline", "--silent").trim();
  mkdirSync(join(modules, "paperline"), { recursive: true });
  run("tar", "-xzf", tarball, "-C", join(modules, "paperline"), "--strip-components=1");
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(join(modules, name, ".."), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", name), join(modules, name));
  }
  return { folder, run, root: join(modules, "paperline") };
}

test.skipIf(cannotPack)("the packed package works outside the checkout", () => {
  const { folder, run, root } = installed();
  const paperline = (...args: string[]) => run(join(root, manifest.bin.paperline), ...args);
  expect(paperline("--version").trim()).toBe(manifest.version);
  paperline("init", "example");
  expect(
    JSON.parse(paperline("run", "example/workflow.yaml", "--json", ...(needsPdf() ? [] : ["--no-pdf"])))
      .success,
  ).toBe(5);

  writeFileSync(join(folder, "letter.docx"), docx("Dear {{Name}}"));
  const program = `import { compileTemplate } from "paperline";
    import { readFileSync } from "node:fs";
    const template = await compileTemplate(readFileSync("letter.docx"));
    console.log((await template.render({ Name: "Ada" })) instanceof Uint8Array);`;
  expect(run(process.execPath, "--input-type=module", "-e", program)).toBe("true\n");
  expect(existsSync(join(root, manifest.exports["."].types))).toBe(true);
  // Without skipLibCheck, so a declaration that names a missing file or package is an error.
  writeFileSync(
    join(folder, "typed.mts"),
    `import { compileTemplate } from "paperline";
      export const format: "docx" | "pptx" | "xlsx" | "pdf" = (await compileTemplate(new Uint8Array())).format;`,
  );
  const tsc = join(ROOT, "node_modules/.bin/tsc");
  expect(run(tsc, "--noEmit", "--strict", "--module", "nodenext", "typed.mts")).toBe("");

  const moduleIn = (parent: string) =>
    readdirSync(join(parent, "terraform"), { recursive: true, encoding: "utf8" })
      .filter((path) => path.endsWith(".tf") && !/^(deployment|tests)|\.terraform/.test(path))
      .sort();
  expect(moduleIn(root)).toEqual(moduleIn(ROOT));
  expect(readdirSync(root)).toEqual(expect.arrayContaining(["firestore.indexes.json", "firestore.rules"]));

  expect(readFileSync(join(root, "LICENSE"), "utf8")).toMatch(/Apache License\s+Version 2\.0/);
  const bundled = readFileSync(join(root, "dist/console/licences.txt"), "utf8");
  expect(bundled).toMatch(/^react \S+ \(MIT\)\n\nMIT License/m);
  expect(bundled).toMatch(/^@fontsource-variable\/inter .*SIL OPEN FONT LICENSE/ms);
  const vendored = readFileSync(join(root, "dist/vendor/licences.txt"), "utf8");
  expect(vendored).toMatch(/^googleapis \S+ \(Apache-2\.0\)\s+Apache License/m);
  expect(vendored).toMatch(/^stripe \S+ \(MIT\)\n\nCopyright/m);
});

test.skipIf(cannotPack)("the packed package calls Google and checks Stripe's signatures", async () => {
  const cli = join(installed().root, manifest.bin.paperline);
  const here = await computer();
  await here.logIn();
  const env = {
    ...here.env,
    // LibreOffice is out of reach, since starting it takes seconds.
    PAPERLINE_SOFFICE: here.folder,
    PAPERLINE_GOOGLE_QUOTA_SCALE: "100",
    PAPERLINE_STRIPE_SECRET: STRIPE_SECRET,
  };

  expect(await startCli({ ...here, env, cli }, "doctor").ended).toMatchObject({ code: 0 });
  for (const api of ["docs", "drive", "forms", "gmail", "sheets", "slides"])
    expect(
      here.fake.calls.some(({ method }) => method.startsWith(`${api}.`)),
      api,
    ).toBe(true);

  const { output } = startCli({ ...here, env, cli }, "serve", "--port", "0");
  const url = await vi.waitUntil(() => /http:\/\/127\.0\.0\.1:\d+/.exec(output.stderr)?.[0], 60_000);
  const statusOfEvent = async (secret: string) => {
    const payload = JSON.stringify({ type: "invoice.paid" });
    const headers = { "stripe-signature": Stripe.webhooks.generateTestHeaderString({ payload, secret }) };
    return (await fetch(`${url}/v1/stripe/webhook`, { method: "POST", headers, body: payload })).status;
  };
  expect([await statusOfEvent(STRIPE_SECRET), await statusOfEvent("whsec_other")]).toEqual([200, 400]);
});

test("dist/ imports its own files, Node's modules and each declared dependency, and nothing else", async () => {
  const packages = new Set<string>();
  const missing: string[] = [];
  for (const { file, specifier } of await importsOfDist()) {
    if (specifier.startsWith(".")) {
      const path = relative(DIST, join(dirname(file), specifier));
      if (path.startsWith("..") || !existsSync(join(DIST, path))) missing.push(`${file}: ${specifier}`);
    } else if (!isBuiltin(specifier))
      packages.add(specifier.split("/", specifier[0] === "@" ? 2 : 1).join("/"));
  }
  packages.delete(manifest.name);
  // The command holds sharp's modules, one of which looks for this when sharp itself is compiled.
  packages.delete("@img/sharp-libvips-dev");

  expect(missing).toEqual([]);
  const declared = Object.keys(manifest.dependencies).filter((name) => !name.startsWith("@types/"));
  expect([...packages].sort()).toEqual(declared.sort());
});

test("every bundled package has its licence beside it, and a permissive one but for the console's font", () => {
  const vendored = noticesIn(join(DIST, "vendor"));
  const all = [...vendored, ...noticesIn(join(DIST, "console"))];

  expect(vendored.map(({ name }) => name)).toEqual(expect.arrayContaining(VENDORED));
  expect(all.filter(({ text }) => !/copyright/i.test(text))).toEqual([]);
  expect(all.filter(({ licence }) => !isPermissive(licence))).toMatchObject([
    { name: "@fontsource-variable/inter", licence: "OFL-1.1" },
  ]);
});

test("dist/vendor holds no package twice, and leaves Google's sign-in library to npm", () => {
  const names = noticesIn(join(DIST, "vendor")).map(({ name }) => name);
  expect(names).toEqual([...new Set(names)]);
  expect(names).not.toContain("google-auth-library");
});

test("every package that users install has a permissive licence, but for fonts and two libraries of pictures", () => {
  const others = packagesOfUsers().filter(
    ([path, { license }]) =>
      !/@img\/sharp-|\/libheif-js$/.test(path) && !isPermissive(license?.replace("OFL-1.1", "MIT")),
  );
  expect(others.map(([path, { license }]) => `${path}: ${license}`)).toEqual([]);
});

test.skipIf(!needsProgram("du"))("an install takes under 250 MB", () => {
  // Native packages for other systems are absent. du counts a package inside another once.
  const paths = [...SHIPPED, ...packagesOfUsers().map(([path]) => path)].filter(
    (path) => path && existsSync(join(ROOT, path)),
  );
  const listing = execFileSync("du", ["-smc", ...paths], { cwd: ROOT, encoding: "utf8" });
  expect(Number(/(\d+)\s+\S+\s*$/.exec(listing)?.[1])).toBeLessThan(250);
});
