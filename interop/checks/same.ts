/** Whether two types are identical, which is more than that each can be assigned to the other. */
export type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** Compiles only for true. */
export type Holds<Claim extends true> = Claim;

export type Unlike = [
  // @ts-expect-error: an optional key is lost
  Holds<Same<{ a: { b: string; c?: string } }, { a: { b: string } }>>,
  // @ts-expect-error: null is lost
  Holds<Same<{ a: (string | null)[] }, { a: string[] }>>,
  // @ts-expect-error: inference has given up
  Holds<Same<{ a: string }, { a: any }>>,
];
