/** Runs in the page. The texts, placeholders and map labels whose WCAG contrast is under 4.5:1. */
export function faintTexts() {
  const pen = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
  const luminance = (layers) => {
    for (const [colour, opacity = 1] of layers)
      Object.assign(pen, { fillStyle: colour, globalAlpha: opacity }).fillRect(0, 0, 1, 1);
    const [r, g, b] = [...pen.getImageData(0, 0, 1, 1).data].map((byte) =>
      byte <= 10 ? byte / 3294.6 : ((byte / 255 + 0.055) / 1.055) ** 2.4,
    );
    return 0.2126 * r + 0.7152 * g + 0.0722 * b;
  };
  const lineage = (element) => (element ? [...lineage(element.parentElement), getComputedStyle(element)] : []);
  const faint = (text, element, colour, ownOpacity = 1) => {
    const ground = lineage(element).map(({ backgroundColor }) => [backgroundColor]);
    const opacity = lineage(element).reduce((product, style) => product * style.opacity, ownOpacity);
    const [dark, light] = [luminance(ground), luminance([...ground, [colour, opacity]])].sort((a, b) => a - b);
    const ratio = (light + 0.05) / (dark + 0.05);
    return ratio < 4.5 ? [`${text}: ${ratio.toFixed(2)}`] : [];
  };
  const shown = [...document.querySelectorAll('#app *')].filter(
    (one) => one.checkVisibility() && !one.matches(':disabled, [aria-disabled=true]'),
  );
  return shown.flatMap((element) => {
    if (element.matches('.surface canvas:last-child'))
      return window.labels.flatMap(({ text, colour }) => faint(text, element, colour));
    if (element.placeholder && !element.value) {
      const { color, opacity } = getComputedStyle(element, '::placeholder');
      return faint(element.placeholder, element, color, Number(opacity));
    }
    const own = [...element.childNodes].filter(({ nodeType }) => nodeType === Node.TEXT_NODE);
    const text = element.value || own.map(({ data }) => data.trim()).join('');
    return text
      ? faint(text, element, getComputedStyle(element)[element instanceof SVGElement ? 'fill' : 'color'])
      : [];
  });
}
