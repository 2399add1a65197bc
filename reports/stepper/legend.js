// What the signs in each view mean.

/** @type {View["legend"]} */
const PICTURE_LEGEND = [
  ["env 2", "The variables of one let or call. Its grey arrow leads to the variables around it. Those in scope have a blue frame."],
  ["●→", "A variable or a field that holds an object. Two arrows to one box are aliases: a write through one shows through the other."],
  ["ref#1", "A cell that the program made with newref. A variable's own cell is drawn apart only while two variables share it."],
  ["proc (x)", "A closure. Its dashed arrow leads to the variables that were in scope where it was made."],
  ["?", "A variable that has no value yet."],
];

/** @type {View["legend"]} */
const SOURCE_LEGEND = [
  ["A step", "One thing that the program says to do. It is marked in the program, and all else is shown as it stands afterwards."],
  ["□", "The hole in a waiting form, where the value that is being worked out belongs. The stack has the innermost form on top."],
  ["t1, main.0", "The first thread that was spawned, and the thread of the first operand in a group of main."],
  ...PICTURE_LEGEND,
];

/** @type {View["legend"]} */
const ENGINE_LEGEND = [
  ["A step", "One step of the engine, from the state that is shown. It runs a small core, which has forms that nobody wrote."],
  ["□", "The hole in a frame, where the awaited value belongs."],
  ["k3, ε", "A continuation by its name, and the empty stack."],
  ["•e, •²e", "e, and then one tick or two. A tick is a unit of a thread's time, after which another thread may run."],
  ["•; e", "A tick, and then e."],
  ["_", "A value that nothing uses, such as the one that starts a thread."],
  ["<ref#1 5>", "Cell number 1, which holds 5. In a frame it is just <ref#1>."],
  ["⟨k3⟩", "A continuation that has become a value."],
  ["true?(e)", "The language's test of an if's value."],
  ["&x, deref(□), newref(e)", "The cell of a variable that is assigned or passed by reference, reading it, and making it."],
  ["begin □; 27 end", "The dummy value that the language gives to a form such as set."],
  ["delay(e), thunk?(x)", "An operand that is passed by need."],
  ["check-proc(f), find h", "A check for a procedure or a handler, before the operands run."],
  ["r2", "A slot of the compiling engine's frame."],
];

/** @type {View["legend"]} */
const COLLECTION_LEGEND = [
  ["A record", "A row of boxes: its tag, and then its fields. The address of each word is below it."],
  ["An arrow", "A pointer, which is underlined. A dashed one is a forwarding address."],
  ["Orange", "What the step has just changed."],
];

/** @type {(entries: View["legend"]) => HTMLElement} */
function drawLegend(entries) {
  const keys = ["← → Home End P", "Back, forward, first, last and play. Page Up and Page Down go to a step that all engines share."];
  return element("dl", [...entries, keys].flatMap(([sign, meaning]) => [element("dt", sign), element("dd", meaning)]));
}
