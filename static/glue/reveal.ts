const MARGIN = 36;

/** How far to scroll so that `start..end` lies within `from..to`, with a margin where there is room. */
function shortfall(start: number, end: number, from: number, to: number): number {
  const margin = Math.min(MARGIN, (to - from - (end - start)) / 2);
  if (margin < 0) return 0;
  return Math.min(0, start - margin - from) + Math.max(0, end + margin - to);
}

/** Unlike `scrollIntoView`, this never moves the page, which would pull the stepper from under a thumb. */
export function reveal(element: Element): void {
  // Measuring just before the browser paints costs no second layout.
  requestAnimationFrame(() => {
    const box = element.closest(".table-box, .drawing-box, .graph-canvas");
    if (!box) return;
    const [inner, outer] = [element.getBoundingClientRect(), box.getBoundingClientRect()];
    box.scrollBy(
      shortfall(inner.left, inner.right, outer.left, outer.right),
      shortfall(inner.top, inner.bottom, outer.top, outer.bottom),
    );
  });
}

export function revealView(id: string): void {
  requestAnimationFrame(() => {
    const pane = document.querySelector(`[data-view="${CSS.escape(id)}"]`)?.closest(".pane");
    if (!pane) return;
    const { top } = pane.getBoundingClientRect();
    // The stepper stays at the top of the window, and would cover the tabs.
    const covered = document.querySelector(".results > .stepper")?.clientHeight ?? 0;
    if (top < 0 || top > innerHeight / 2) scrollBy(0, top - covered);
  });
}
