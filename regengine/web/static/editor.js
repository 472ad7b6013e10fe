// Adds underlines, explanations and completions to the editor. All text goes in as text.
window.ruleEditor = (() => {
  const editors = new Map(); // by the id of the element: a promise of its tools

  function line(className, text) {
    return Object.assign(document.createElement("div"), { className, textContent: text });
  }

  function card(entry) {
    const made = line("name-card", "");
    const facts = [entry.what, entry.unit, entry.cite].filter(Boolean).join(" · ");
    made.append(line("name", `${entry.name}: ${facts}`), line("", entry.description));
    made.append(line("definition", entry.definition));
    return made;
  }

  async function mounted(id) {
    while (!getElement(id)?.editorPromise) await new Promise((done) => setTimeout(done, 20));
    return await getElement(id).editorPromise;
  }

  async function equip(id) {
    const CM = await import("nicegui-codemirror");
    const view = await mounted(id);
    const tools = { CM, view, names: [], setMarks: CM.StateEffect.define() };

    const marks = CM.StateField.define({
      create: () => CM.Decoration.none,
      update(set, change) {
        const given = change.effects.find((effect) => effect.is(tools.setMarks));
        return given ? given.value : set.map(change.changes);
      },
      provide: (field) => CM.EditorView.decorations.from(field),
    });

    function cardsAt(state, position) {
      const word = state.wordAt(position);
      const name = word && state.sliceDoc(word.from, word.to);
      return tools.names.filter((entry) => entry.name === name).map(card);
    }

    const underThePointer = CM.hoverTooltip((_, position) => {
      const parts = [];
      view.state.field(marks).between(position, position, (from, to, mark) => {
        parts.push(line("sentence", mark.spec.text));
      });
      parts.push(...cardsAt(view.state, position));
      const dom = line("explained", "");
      dom.append(...parts);
      return parts.length ? { pos: position, above: true, create: () => ({ dom }) } : null;
    }, { hideOnChange: true });

    const atTheCursor = CM.showPanel.of(() => {
      const dom = line("at-cursor", "");
      dom.setAttribute("role", "status");
      const update = ({ state }) => dom.replaceChildren(...cardsAt(state, state.selection.main.head));
      return { dom, update };
    });

    // Only on request, since a list that opened by itself would catch the key Enter.
    function complete(context) {
      if (!context.explicit) return null;
      const options = tools.names.map((entry) => ({
        label: entry.name,
        detail: [entry.what, entry.unit].filter(Boolean).join(", "),
        info: () => card(entry),
      }));
      return { from: context.matchBefore(/\w*/).from, options, validFor: /^\w*$/ };
    }

    const further = [
      marks,
      underThePointer,
      atTheCursor,
      CM.EditorState.languageData.of(() => [{ autocomplete: complete }]),
      CM.EditorView.contentAttributes.of({ "aria-label": "The text of the rule file" }),
    ];
    view.dispatch({ effects: CM.StateEffect.appendConfig.of(further) });
    return tools;
  }

  // The engine counts characters, and the editor counts units of UTF-16.
  function range(doc, lineNumber, column, width) {
    const { from, to, text } = doc.line(Math.min(Math.max(lineNumber, 1), doc.lines));
    const characters = [...text];
    const start = from + characters.slice(0, column - 1).join("").length;
    const end = from + characters.slice(0, column - 1 + width).join("").length;
    return start < end ? [start, end] : [Math.max(0, to - 1), to];
  }

  return {
    attach(id) {
      editors.clear();
      editors.set(id, equip(id));
    },
    async underline(id, text, doubts) {
      const { CM, view, setMarks } = await editors.get(id);
      if (view.state.doc.toString() !== text) return;
      const ranges = [];
      for (const [lineNumber, column, width, text, isFault] of doubts) {
        const [from, to] = range(view.state.doc, lineNumber, column, width);
        const mark = CM.Decoration.mark({ class: isFault ? "underlined fault" : "underlined", text });
        if (from < to) ranges.push(mark.range(from, to));
      }
      view.dispatch({ effects: setMarks.of(CM.Decoration.set(ranges, true)) });
    },
    async explain(id, names) {
      (await editors.get(id)).names = names;
    },
    async goTo(id, lineNumber, column, width) {
      const { view } = await editors.get(id);
      const [anchor, head] = range(view.state.doc, lineNumber, column, width);
      view.dispatch({ selection: { anchor, head }, scrollIntoView: true });
      view.focus();
    },
    async insert(id, text) {
      const { view } = await editors.get(id);
      view.dispatch(view.state.replaceSelection(text), { scrollIntoView: true });
      view.focus();
    },
  };
})();
