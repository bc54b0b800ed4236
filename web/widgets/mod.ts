export { ButtonKey, Controls, JoinHint, Key, spareKeys } from "./controls.tsx";
export { Icon, type IconName } from "./icon.tsx";
export { useInset } from "./inset.ts";
export { Logo } from "./logo.tsx";
export { Menu } from "./menu.tsx";
export { ModProblems } from "./mod_problems.tsx";
export { inColorOf, Portrait } from "./portrait.tsx";
export { QrCode } from "./qr_code.tsx";
