// Mounts a page's stepper, and keeps its place in the page's address: `#12`, or `#cps:12` in another view.

/**
 * @param {HTMLElement} host
 * @param {(host: HTMLElement, options: MountOptions) => Mounted} mount
 * @param {string} usual The view of an address that names none.
 */
function mountAtAddress(host, mount, usual) {
  let timer = 0;
  /** @type {MountOptions["onStep"]} */
  const onStep = (step, view) => {
    // Browsers refuse a page that changes its address too often.
    clearTimeout(timer);
    timer = window.setTimeout(() => history.replaceState(null, "", view === usual ? `#${step}` : `#${view}:${step}`), 200);
  };
  const open = () => {
    const [, view = usual, step] = /^#(?:(.*):)?(\d+)$/.exec(location.hash) ?? [];
    return mount(host, { view, step: Number(step) || 1, onStep, keys: window });
  };
  let mounted = open();
  addEventListener("hashchange", () => {
    mounted.destroy();
    mounted = open();
  });
}
