/** A hook that measures how much of the canvas an element covers. */
import type { Signal } from "@preact/signals";
import type { RefCallback } from "preact";
import { useCallback } from "preact/hooks";

/** Returns a ref that keeps `inset` at its element's height, so that the camera keeps fish out from under it. */
export function useInset(inset: Signal<number>): RefCallback<HTMLElement> {
  return useCallback((element: HTMLElement | null) => {
    if (!element) return;
    const observer = new ResizeObserver(() => inset.value = element.offsetHeight);
    observer.observe(element);
    return () => {
      observer.disconnect();
      inset.value = 0;
    };
  }, [inset]);
}
