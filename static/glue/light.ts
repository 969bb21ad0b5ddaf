// Sets a custom property to 1 on the elements that stand for some keys, also on those that are drawn later.
//
// It does so with an animation that has already ended. CodeMirror would undo an attribute or an inline style, and a
// changed style sheet makes the browser go over the whole page.

export class Light {
  private classes: string[] = [];
  private readonly lit = new Map<Element, Animation>();
  private readonly changes = new MutationObserver(() => this.refresh());

  constructor(
    private readonly scope: Element,
    private readonly property: string,
  ) {
    this.changes.observe(scope, { subtree: true, childList: true, attributeFilter: ["class"] });
  }

  /** The keys are separated by spaces. */
  set(keys: string): void {
    this.classes = (keys.match(/\w+/g) ?? []).map((key) => `k-${key}`);
    this.refresh();
  }

  destroy(): void {
    this.changes.disconnect();
    this.set("");
  }

  private refresh(): void {
    this.changes.takeRecords();
    const wanted = new Set(this.classes.flatMap((name) => [...this.scope.getElementsByClassName(name)]));
    for (const [element, animation] of this.lit) {
      if (wanted.delete(element)) continue;
      animation.cancel();
      this.lit.delete(element);
    }
    for (const element of wanted) {
      this.lit.set(element, element.animate({ [this.property]: "1" }, { fill: "forwards" }));
      element.dispatchEvent(new Event(this.property, { bubbles: true }));
    }
  }
}
