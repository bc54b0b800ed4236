/** Loads an image, or gives undefined if it is missing, broken or empty. */
export async function loadImage(url: string): Promise<HTMLImageElement | undefined> {
  const image = new Image();
  const loaded = new Promise<boolean>((resolve) => {
    image.onload = () => resolve(true);
    image.onerror = () => resolve(false);
  });
  image.src = url;
  return await loaded && image.naturalWidth > 0 && image.naturalHeight > 0 ? image : undefined;
}
