/**
 * Finds a part of the SDK that needs another, in a mod that never names the other at all. A running round cannot always
 * tell, since there the mod might still add what is missing.
 */
import ts from "typescript";
import type { SdkNames, SourceFinding } from "./sdk_names.ts";

/** One mistake. The lists hold the SDK's names, and any one name of a list is enough. */
interface PartnerRule {
  readonly uses: readonly string[];
  /** The functions to which the used name must be passed, directly or in a bundle. */
  readonly passedTo: readonly string[];
  /** The rule applies only to a mod that also names one of these. */
  readonly alongWith?: readonly string[];
  readonly needs: readonly string[];
  readonly message: string;
}

const SPAWNING = ["spawn", "spawnBatch"];
const CONTACT_EVENTS = {
  uses: ["ContactStarted", "ContactEnded"],
  needs: ["Contacts", "Sensor"],
  message: "Only an entity with Contacts or Sensor gets this event, and this mod uses neither. Add Contacts().",
};

const RULES: readonly PartnerRule[] = [
  {
    uses: ["Hazard"],
    passedTo: SPAWNING,
    // An item gets its collider from the game, and a `Strike` needs no collider.
    needs: ["Collider", "Item", "Strike"],
    message: "A Hazard hits only what its Collider touches, and this mod never makes a Collider. Add one.",
  },
  {
    uses: ["UiText", "UiBar", "UiImage", "UiButton", "UiRow", "UiColumn"],
    passedTo: SPAWNING,
    needs: ["OnScreen"],
    message: "A widget is shown only if it or an ancestor has OnScreen, which this mod never uses. Add OnScreen().",
  },
  { ...CONTACT_EVENTS, passedTo: ["observe"] },
  // A mod with no collider of its own may be listening for other mods' contacts.
  { ...CONTACT_EVENTS, passedTo: ["addObserver", "nextEvent"], alongWith: ["Collider"] },
];

/** `nodes` are those of all the mod's files. Each rule gives at most one finding. */
export function findMissingPartners(nodes: readonly ts.Node[], sdk: SdkNames): SourceFinding[] {
  const mentions = Map.groupBy(
    nodes.filter((node) => ts.isIdentifier(node) && !ts.isImportSpecifier(node.parent)),
    (node) => sdk.nameOf(node),
  );
  const isNamed = (names: readonly string[]): boolean => names.some((name) => mentions.has(name));
  const isPassedTo = (node: ts.Node, callees: readonly string[]): boolean =>
    ts.findAncestor(
      node,
      (each) =>
        ts.isFunctionLike(each)
          ? "quit"
          : ts.isCallExpression(each) && callees.includes(sdk.nameOf(each.expression) ?? ""),
    ) !== undefined;
  return RULES.flatMap(({ uses, passedTo, alongWith, needs, message }) => {
    if (isNamed(needs) || (alongWith && !isNamed(alongWith))) return [];
    const node = uses.flatMap((name) => mentions.get(name) ?? []).find((each) => isPassedTo(each, passedTo));
    return node ? { node, message } : [];
  });
}
