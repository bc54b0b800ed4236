/** Draws a URL as a QR code, so that a phone can join by scanning it. */
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { encode } from "uqr";

export function QrCode({ url }: { url: string }): VNode {
  const { size, path } = useMemo(() => {
    const { size, data } = encode(url, { ecc: "M", border: 3 });
    return { size, path: data.flatMap((row, y) => row.map((dark, x) => dark ? `M${x} ${y}h1v1h-1z` : "")).join("") };
  }, [url]);
  return (
    <svg class="qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label={`QR code of ${url}`}>
      <path d={path} />
    </svg>
  );
}
