// Joins the page, its editor, the stepper and the engines in one file. `../build` runs it:
//
//     node bundle.js MODULE.wasm FILE.html < CRATES
//
// CRATES has a line for each Rust crate in the module, with its version and licence.

import { build } from "esbuild";
import { createHash } from "node:crypto";
import { readFileSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

/** The most that the page may weigh. */
const MAX_BYTES = 4_000_000;

const root = fileURLToPath(new URL("../../..", import.meta.url));
const here = "harness/playground/page";

/** @type {(path: string) => string} */
const read = (path) => readFileSync(join(root, path), "utf8");

/** @type {(extension: string) => string[]} */
const stepperFiles = (extension) =>
  readdirSync(join(root, "reports/stepper"))
    .filter((name) => name.endsWith(extension))
    .sort()
    .map((name) => `reports/stepper/${name}`);

/** Later rules override earlier ones, so the stepper's main file comes before its others. */
const STYLES = new Set([
  "reports/templates/style.css",
  "reports/stepper/stepper.css",
  ...stepperFiles(".css"),
  `${here}/page.css`,
]);

/** The modules that modules.d.ts declares. @type {Record<string, import("esbuild").OnLoadResult>} */
const MODULES = {
  "konform:worker": { contents: read(`${here}/worker.js`), loader: "text" },
  "konform:reports": {
    contents:
      ["reports/templates/elements.js", ...stepperFiles(".js")].map(read).join("\n") +
      "\nexport { counted, element, mountExploration, mountStepper };",
  },
};

/** The licence of each npm package among these files. Those that read alike are given once. @type {(files: string[]) => string[]} */
function packageLicences(files) {
  const names = new Set(files.flatMap((file) => file.match(/node_modules\/((?:@[^/]+\/)?[^/]+)/)?.[1] ?? []));
  /** @type {Map<string, string[]>} */
  const holders = new Map();
  for (const name of [...names].sort()) {
    const licence = read(`node_modules/${name}/LICENSE`).trim();
    holders.set(licence, [...(holders.get(licence) ?? []), name]);
  }
  return [...holders].map(([licence, names]) => `${names.join(", ")}\n\n${licence}`);
}

const [module, page] = process.argv.slice(2);
const crates = [...new Set(readFileSync(0, "utf8").split("\n"))].filter(Boolean).sort();
const isOwn = (/** @type {string} */ crate) => crate.startsWith("konform-");

const { outputFiles, metafile } = await build({
  absWorkingDir: root,
  entryPoints: [`${here}/main.js`],
  bundle: true,
  minify: true,
  target: "es2022",
  write: false,
  metafile: true,
  plugins: [
    {
      name: "konform",
      setup(plugin) {
        plugin.onResolve({ filter: /^konform:/ }, ({ path }) => ({ path, namespace: "konform" }));
        plugin.onLoad({ filter: /./, namespace: "konform" }, ({ path }) => MODULES[path]);
      },
    },
  ],
});
const script = outputFiles[0].text;
const licences = [
  `konform\n\n${read("LICENSE-MIT").trim()}`,
  ...packageLicences(Object.keys(metafile.inputs)),
  `Rust's standard library (MIT OR Apache-2.0), and these crates:\n\n${crates.filter((it) => !isOwn(it)).join("\n")}`,
];

/** @type {Record<string, string>} */
const parts = {
  script,
  // The page's policy lets this script run, and no other.
  digest: `sha256-${createHash("sha256").update(script).digest("base64")}`,
  style: [...STYLES].map(read).join("\n"),
  engines: gzipSync(readFileSync(module), { level: 9 }).toString("base64"),
  version: crates.find(isOwn)?.match(/ v(\S+)/)?.[1] ?? "",
  licences: licences
    .join(`\n\n${"-".repeat(40)}\n\n`)
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;"),
};
const html = read(`${here}/index.html`).replace(/\{\{(\w+)\}\}/g, (_, name) => parts[name]);
const bytes = Buffer.byteLength(html);
const size = `${(bytes / 1e6).toFixed(2)} MB`;
if (bytes > MAX_BYTES) {
  console.error(`error: the page would be ${size}, and may be ${MAX_BYTES / 1e6} MB`);
  process.exit(1);
}
// A server or a test may be reading the old page.
writeFileSync(`${page}.${process.pid}`, html);
renameSync(`${page}.${process.pid}`, page);
console.log(`Wrote ${page} (${size})`);
