// The modules that bundle.js makes.

/** The text of worker.js. */
declare module "konform:worker" {
  const script: string;
  export default script;
}

/** The scripts of konform's other pages, in reports/. */
declare module "konform:reports" {
  type Child = Node | string | false | null | undefined;
  export function element(selector: string, ...children: (Child | Child[])[]): HTMLElement;
  export function counted(count: number, noun: string): string;

  export interface Mounting {
    step?: number;
    view?: string;
    onStep?(step: number, view: string): void;
    keys?: EventTarget;
  }
  export function mountStepper(host: HTMLElement, data: unknown, options: Mounting): { destroy(): void };
  export const mountExploration: typeof mountStepper;
}
