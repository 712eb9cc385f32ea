/** Lists of holdings among the files. New prices keep the list, and a new list keeps the prices. */
import type { InputFile, Listing, Portfolio, Settings } from "../../../engine/types.ts";
import { type Inputs, statesHoldings } from "../inputs.ts";
import type { Lab } from "../lab.ts";
import { compact, unlessEmpty } from "../values.ts";
import { type Adapted, adaptToFiles, pastedName, throwIfCancelled } from "./adapt.ts";
import { isCopy, namesOf, tieCorrectionsToFiles } from "./series-names.ts";

/** The engine takes no larger file for a list, so it need not be sent one. */
const largestList = 4 << 20;

/** Tells the lists from the prices. Only the corrections to single files apply, since the others may be for old data. */
async function sorted(lab: Lab, files: InputFile[], { input }: Settings) {
  const small = files.filter(({ data }) => data.length <= largestList);
  const settings = { input: compact({ files: input?.files }) };
  const ask = () => lab.ask<Listing>({ view: "lists" }, { files: small, settings }).catch(throwIfCancelled);
  const { places = [], inWeights } = (small.length > 0 && (await ask())) || {};
  const lists = places.map((place) => small[place]);
  return { lists, prices: files.filter((file) => !lists.includes(file)), inWeights };
}

/**
 * The files that are open after some are dropped. Prices are added to the others while a list waits for more, or if
 * they update one of them.
 */
export async function withOpenFiles(lab: Lab, dropped: InputFile[]): Promise<InputFile[]> {
  const { files, sample, settings } = lab.inputs;
  if (sample) return dropped;
  const [old, fresh] = [await sorted(lab, files, settings), await sorted(lab, dropped, settings)];
  const isUpdate = dropped.some(({ name }) => namesOf(old.prices).some((other) => isCopy(name, other)));
  const isAwaited = lab.listing?.rows?.some(({ series }) => series === undefined);
  const keepsList = fresh.lists.length === 0 && old.lists.length > 0;
  const keepsPrices = fresh.prices.length === 0 || (keepsList && (isUpdate || isAwaited));
  return [...(keepsPrices ? old.prices : []), ...dropped, ...(keepsList ? old.lists : [])];
}

/** What a list takes from the settings: only weights take a value. */
const sizeFor = ({ value, rebalance }: Portfolio = {}, inWeights?: boolean) =>
  inWeights ? unlessEmpty({ value, rebalance }) : undefined;

/** Adapts the settings to the prices as if there were no list. A new list then takes the place of the holdings. */
export async function adaptWithLists(lab: Lab, before: Inputs, files: InputFile[]): Promise<Adapted> {
  const old = await sorted(lab, before.sample ? [] : before.files, before.settings);
  const { lists, prices, inWeights } = await sorted(lab, files, before.settings);
  if (lists.length + old.lists.length === 0) return adaptToFiles(lab, before, files);

  const isNew = lists.some((list) => !old.lists.includes(list));
  const { match, ...input } = before.settings.input ?? {};
  const portfolio = isNew ? sizeFor(before.settings.portfolio, inWeights) : before.settings.portfolio;
  const unlisted = {
    ...before,
    files: before.sample ? before.files : old.prices,
    settings: compact({ ...before.settings, portfolio, input: unlessEmpty(input) }),
    deferred: before.deferred && compact({ ...before.deferred, ...(isNew && { portfolio: undefined }) }),
  };
  const { inputs, remarks } = await adaptToFiles(lab, unlisted, prices);

  const settings = lists.length > 0 ? tieCorrectionsToFiles(inputs.settings, prices) : inputs.settings;
  const ofLists = namesOf(lists).map((name) => [name, input.files?.[name]]);
  const corrections = unlessEmpty({ ...settings.input?.files, ...Object.fromEntries(ofLists) });
  const isOwn = lists.length === 0 || statesHoldings(settings.portfolio);
  const whole = compact({
    ...settings,
    input: unlessEmpty({ ...settings.input, files: corrections, match: lists.length > 0 ? match : undefined }),
    portfolio: isOwn ? settings.portfolio : sizeFor(portfolio, inWeights),
    // A list that comes or goes may change the unit of the losses, unless the settings were waiting for it.
    lossAbove: (isNew || lists.length === 0) && !before.deferred ? undefined : settings.lossAbove,
  });
  // The remarks would speak of holdings that the list has replaced.
  return { inputs: { ...inputs, files: [...prices, ...lists], settings: whole }, remarks: isOwn ? remarks : [] };
}

/** The file name of a pasted list. */
const pastedList = "Pasted holdings";

/** Pasted cells as a file. A list has a name of its own, since corrections to pasted prices go by theirs. */
export async function pastedFile(lab: Lab, data: string): Promise<InputFile> {
  const { lists } = await sorted(lab, [{ name: pastedName, data }], {});
  return { name: lists.length > 0 ? pastedList : pastedName, data };
}

export type Meaning = "shares" | "money" | "weights";

/**
 * The inputs with a pasted list in place of any other. Throws if it cannot be read. Beside a sample or locked data it
 * cannot stay as a file, so its holdings go into the settings, and it must leave nothing to ask.
 */
export async function withPastedList(lab: Lab, text: string, list: Meaning): Promise<Inputs> {
  if (text.trim() === "") throw new Error("The list is empty, so the holdings stay as they are.");
  const { inputs } = lab;
  const { prices } = await sorted(lab, inputs.files, inputs.settings);
  const files = [...prices, { name: pastedList, data: text }];
  const { input } = tieCorrectionsToFiles(inputs.settings, prices);
  const settings = { input: { ...input, files: { ...input?.files, [pastedList]: { list } } } };
  const { problem, doubts, inWeights } = await lab.ask<Listing>({ view: "lists" }, { files, settings });
  const isFixed = inputs.sample || lab.isLocked("data");
  const trouble = isFixed ? (problem ?? doubts?.[0]) : !problem?.choices && problem;
  if (trouble) throw new Error(trouble.message.replace(`${pastedList}: `, ""));
  const { lossAbove: _inOldUnit, ...kept } = inputs.settings;
  const sized = compact({ ...kept, ...settings, portfolio: sizeFor(lab.settings.portfolio, inWeights) });
  if (!isFixed) return { ...inputs, files, settings: sized };
  const { portfolio } = await lab.ask<Listing>({ view: "lists" }, { files, settings: sized });
  return { ...inputs, settings: { ...kept, portfolio } };
}
