// Saving text and pictures as files, and printing.

import { siteFile } from "./release";

const FONTS = [
  ["STIX Two Text", "stix-two-text-latin-400-normal.woff2", ""],
  ["STIX Two Text", "stix-two-text-latin-400-italic.woff2", "font-style:italic;"],
  ["STIX Two Text", "stix-two-text-latin-600-normal.woff2", "font-weight:600;"],
  ["STIX Two Math", "stix-two-math.woff2", ""],
] as const;
/** Sharp on a projector. */
const PNG_SCALE = 3;
/** Browsers refuse a larger canvas; the area is the limit of iOS. */
const MAX_PNG_SIDE = 16_384;
const MAX_PNG_PIXELS = 16_777_216;
/** What a sheet holds of a table as wide as it is on the screen, since print is smaller. */
const SHEET_PIXELS = 760;
const FONT_MILLISECONDS = 400;

export function download(name: string, content: string | Blob): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Few systems have a font with ⋖, so a picture carries the site's. */
async function withFonts(svg: string): Promise<string> {
  const faces = FONTS.map(async ([family, file, descriptors]) => {
    const bytes = new Uint8Array(await (await fetch(siteFile(file))).arrayBuffer());
    return `@font-face{font-family:"${family}";${descriptors}font-display:swap;src:url(data:font/woff2;base64,${btoa(String.fromCharCode(...bytes))})}`;
  });
  const style = `<style>${(await Promise.all(faces)).join("")}text{font-family:"STIX Two Text","STIX Two Math","Times New Roman",serif}</style>`;
  return svg.replace(/<\/svg>\s*$/, `${style}</svg>\n`);
}

async function rasterise(svg: string): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const { width, height } = image;
  const scale = Math.min(PNG_SCALE, MAX_PNG_SIDE / Math.max(width, height), Math.sqrt(MAX_PNG_PIXELS / (width * height)));
  const canvas = new OffscreenCanvas(Math.max(1, Math.floor(width * scale)), Math.max(1, Math.floor(height * scale)));
  const context = canvas.getContext("2d");
  if (!context) throw new Error("There is no canvas.");
  // An SVG image starts on its fonts when it is first drawn, and no event says when they are ready.
  context.drawImage(image, 0, 0);
  await new Promise((resolve) => setTimeout(resolve, FONT_MILLISECONDS));
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

/** As SVG or PNG, by the name's extension. */
export async function savePicture(name: string, svg: string): Promise<void> {
  const picture = await withFonts(svg);
  download(name, name.endsWith(".png") ? await rasterise(picture) : picture);
}

// Paper does not scroll, and a style sheet cannot tell how wide a table is.
addEventListener("beforeprint", () => {
  for (const table of document.querySelectorAll<HTMLElement>(".table-box > table")) {
    const width = table.matches(".grid") || table.offsetWidth > (table.parentElement?.clientWidth ?? 0) ? table.offsetWidth : 0;
    table.style.setProperty("--fit", String(Math.min(1, SHEET_PIXELS / width)));
  }
});
