// For `deno check` only, which is there to find undefined names and bad imports in plain JavaScript.
// The scripts keep notes of their own on elements and do not say what kind each is, so any property is allowed.
// deno-lint-ignore-file no-explicit-any
interface EventTarget {
  [property: string]: any;
}
interface Event {
  [property: string]: any;
}
interface UIEvent {
  readonly target: any;
}
