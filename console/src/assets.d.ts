declare module "*.css";
declare module "*.svg" {
  const address: string;
  export default address;
}
declare module "pdfjs-dist/legacy/build/pdf.worker.mjs";
declare module "*.webp" {
  const address: string;
  export default address;
}
/** Made by scripts/gallery.mjs. */
declare module "paperline:examples" {
  const examples: Record<string, { text: string; files: { name: string; base64: string }[] }>;
  export default examples;
}
