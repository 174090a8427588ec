/** What a user may ask of merging, beyond its defaults. It is plain data. */
export interface MergeRules {
  /** Lets flops merge that no clock of the SDC reaches, though their timing cannot be checked. */
  readonly unclocked?: boolean;
  /** Lets flops of different module instances share a bank. */
  readonly acrossModules?: boolean;
  /** A style or a template of `bank-names.ts`. Default "compact". */
  readonly bankNames?: string;
}
