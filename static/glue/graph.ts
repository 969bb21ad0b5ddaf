// A drawing in a scrolling box. Scrolling pans, so touch and keyboard work unaided; dragging and zooming are added.

import { layOut } from "./graphviz";
import { reveal } from "./reveal";

/** A drawing that does not fit at this scale scrolls instead: smaller type cannot be read. */
const SMALLEST_FIT = 0.75;
const SCROLLING_SCALE = 0.9;
const USUAL_TYPE_PIXELS = 16;
const LARGEST_FIT = 1.9;

export class GraphCanvas {
  private svg?: SVGSVGElement;
  private wanted?: string;
  private following?: number;
  private scale = 1;
  private isZoomedByUser = false;
  private readonly resizes = new ResizeObserver(() => this.settle());

  constructor(private readonly box: HTMLElement) {
    this.resizes.observe(box);
    // A step lights several elements, and one look after the last is enough.
    box.addEventListener("--lit", () => {
      clearTimeout(this.following);
      this.following = window.setTimeout(() => this.follow());
    });
    box.addEventListener("pointermove", (event) => {
      if (event.pointerType !== "mouse" || event.buttons !== 1) return;
      box.setPointerCapture(event.pointerId);
      box.scrollBy(-event.movementX, -event.movementY);
    });
    box.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoom(Math.exp(-Math.max(-30, Math.min(30, event.deltaY)) / 150));
    });
  }

  async draw(dot: string): Promise<void> {
    this.wanted = dot;
    const isWanted = (): boolean => this.wanted === dot;
    try {
      const svg = await layOut(dot, isWanted);
      if (!svg || !isWanted()) return;
      this.box.replaceChildren((this.svg = svg));
      this.isZoomedByUser = false;
      this.settle();
    } catch (error) {
      if (isWanted()) this.box.textContent = `This graph cannot be drawn. ${(error as Error).message}`;
    }
  }

  zoom(factor: number): void {
    const { box, scale } = this;
    const [x, y] = [box.scrollLeft + box.clientWidth / 2, box.scrollTop + box.clientHeight / 2];
    this.isZoomedByUser = true;
    this.resize(factor ? Math.max(0.05, Math.min(5, scale * factor)) : this.fittingScale());
    box.scrollTo((x * this.scale) / scale - box.clientWidth / 2, (y * this.scale) / scale - box.clientHeight / 2);
  }

  destroy(): void {
    this.wanted = undefined;
    this.resizes.disconnect();
  }

  private fittingScale(): number {
    const { width = 1, height = 1 } = this.svg?.viewBox.baseVal ?? {};
    return Math.min((this.box.offsetWidth - 6) / width, (this.box.offsetHeight - 6) / height, LARGEST_FIT);
  }

  private settle(): void {
    if (this.isZoomedByUser) return;
    // Type is larger on a projector.
    const typeScale = parseFloat(getComputedStyle(document.documentElement).fontSize) / USUAL_TYPE_PIXELS;
    const fitting = this.fittingScale();
    this.resize(fitting >= SMALLEST_FIT * typeScale ? fitting : SCROLLING_SCALE * typeScale);
    this.follow();
  }

  private resize(scale: number): void {
    this.scale = scale;
    this.svg?.setAttribute("width", String(this.svg.viewBox.baseVal.width * scale));
    this.svg?.setAttribute("height", String(this.svg.viewBox.baseVal.height * scale));
  }

  /** Keeps the current state in sight, and the edge that led there if both fit. */
  private follow(): void {
    const isLit = (element: Element): boolean => getComputedStyle(element).getPropertyValue("--lit").trim() === "1";
    for (const kind of [".edge", ".state"]) {
      const current = [...this.box.querySelectorAll(kind)].find(isLit);
      if (current) reveal(current);
    }
  }
}
