/** Components and hooks that the page's screens share. They get their data as props, and know nothing of `Game`. */
export { Countdown } from "./countdown.tsx";
export { chooseFiles, saveFile } from "./file_dialogs.ts";
export { Hud } from "./hud.tsx";
export { Icon, type IconName } from "./icon.tsx";
export { Key } from "./key.tsx";
export { LoadingScreen, useLazyModule } from "./loading_screen.tsx";
export { Logo } from "./logo.tsx";
export { Menu } from "./menu.tsx";
export { ModProblems } from "./mod_problems.tsx";
export { playerColorStyle, Portrait } from "./portrait.tsx";
export { QrCode } from "./qr_code.tsx";
export { useInset } from "./use_inset.ts";
