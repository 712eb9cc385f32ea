/** The tables and charts that a stored link or lesson may name in a view that they have since left. */
const moved: Record<string, string | undefined> = { "backtest/verdicts": "overview" };

/** The view that holds a table or chart now. */
export const homeOf = (view: string, id?: string): string => moved[`${view}/${id}`] ?? view;
