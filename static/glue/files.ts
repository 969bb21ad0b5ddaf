// Saving text and pictures as files.

import { siteFile } from "./release";

const FONTS = [
  ["STIX Two Text", "stix-two-text-latin-400-normal.woff2", ""],
  ["STIX Two Text", "stix-two-text-latin-400-italic.woff2", "font-style:italic;"],
  ["STIX Two Text", "stix-two-text-latin-600-normal.woff2", "font-weight:600;"],
  ["STIX Two Math", "stix-two-math.woff2", ""],
] as const;
/** Sharp on a projector. */
const PNG_SCALE = 3;
/** Browsers refuse a larger canvas. */
const MAX_PNG_SIDE = 8000;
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
  const scale = Math.min(PNG_SCALE, MAX_PNG_SIDE / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(Math.ceil(image.width * scale), Math.ceil(image.height * scale));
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
