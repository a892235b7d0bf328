/** Bounds on a study, well above real use. Past one, it is refused and nothing is stored. */
export const STUDY_LIMITS = {
  scenarios: 1000,
  budgets: 1000,
  sweepVariants: 20_000_000,
  sweepCoreDays: 100,
} as const;
