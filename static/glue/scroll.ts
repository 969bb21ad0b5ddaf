// A page's scroll position across Back and a reload. The browser's own attempt comes before the page has its content.

/** How long figures may take to arrive and push the text down. */
const SETTLING_MILLISECONDS = 8000;

function storedPosition(key: string): number {
  try {
    const { version, content } = JSON.parse(sessionStorage.getItem(key) ?? "{}") as { version?: number; content: number };
    return version === 1 ? content : 0;
  } catch {
    return 0;
  }
}

export class ScrollKeeper {
  private readonly listening = new AbortController();
  private readonly growth: ResizeObserver;

  constructor() {
    const { hash } = location;
    const { signal } = this.listening;
    const key = `opl.scroll.${hash}`;
    // A link makes a new entry in the history, which has no state yet.
    const position = history.state ? storedPosition(key) : 0;
    history.replaceState("seen", "");
    scrollTo(0, position);

    let isSettling = position > 0;
    this.growth = new ResizeObserver(() => isSettling && scrollTo(0, position));
    this.growth.observe(document.body);
    const settle = (): boolean => (isSettling = false);
    setTimeout(settle, SETTLING_MILLISECONDS);
    for (const name of ["wheel", "pointerdown", "keydown"]) addEventListener(name, settle, { signal, capture: true, passive: true });

    const store = (): void => {
      if (isSettling || location.hash !== hash) return;
      try {
        sessionStorage.setItem(key, JSON.stringify({ version: 1, content: scrollY }));
      } catch {
        // The page then opens at its top.
      }
    };
    store();
    addEventListener("scroll", store, { signal });
  }

  destroy(): void {
    this.listening.abort();
    this.growth.disconnect();
  }
}
