package browsertest

// wantPointers checks where scan and free are drawn.
func (b *tab) wantPointers(scan, free string) {
	b.t.Helper()
	if got := b.eval(`[".scan", ".free"].map((name) => document.querySelector(".to " + name).parentNode.dataset.pos)`); got != scan+","+free {
		b.t.Errorf("scan and free are at %s, want %s,%s", got, scan, free)
	}
}

// frameFault is a script that says what is wrong with the frame on show, if anything.
const frameFault = `(() => {
	const sentence = document.querySelector(".sentence").textContent, memory = document.querySelector(".memory");
	const has = (selector) => memory.querySelector(selector) !== null;
	const inView = (selector) => {
		const a = memory.querySelector(selector)?.getBoundingClientRect(), b = memory.getBoundingClientRect();
		return a && a.left >= b.left - 4 && a.right <= b.right + 4 && a.bottom <= b.bottom + 1;
	};
	const at = (space, pattern) => {
		const pos = sentence.match(pattern)?.[1].replaceAll(",", "");
		return !pos || has("." + space + " [data-pos='" + pos + "']");
	};
	if (/undefined|NaN|null/.test(sentence) || memory.innerHTML.includes("NaN")) return "nonsense in: " + sentence;
	if (has(".to") && !(inView(".scan") && inView(".free"))) return "scan or free is out of sight at: " + sentence;
	if (!at("to", /reaches position ([\d,]*\d)/) || !at("to", /to position ([\d,]*\d)/) || !at("from", /(?:from|cell at) position ([\d,]*\d)/)) return "a position is not shown: " + sentence;
	if (sentence.includes("marked ✗") !== has(".garbage")) return "garbage is shown wrongly at: " + sentence;
	return "";
})()`

// graphFault is a script that finds boxes that overlap, or an arrow that runs through one.
const graphFault = `(() => {
	const boxes = [...document.querySelectorAll(".graph rect")].map((rect) => rect.getBBox());
	const inside = (x, y, b) => x > b.x + 1 && x < b.x + b.width - 1 && y > b.y + 1 && y < b.y + b.height - 1;
	if (boxes.some((a) => boxes.some((b) => a !== b && inside(a.x + 2, a.y + 2, b)))) return "boxes overlap";
	for (const arrow of document.querySelectorAll(".graph .arrow")) {
		for (let at = 0; at < arrow.getTotalLength(); at += 4) {
			const { x, y } = arrow.getPointAtLength(at);
			if (boxes.some((b) => inside(x, y, b))) return "an arrow crosses a box";
		}
	}
	return "";
})()`

// graphRows is a script that counts the objects on each row.
const graphRows = `[...Map.groupBy(document.querySelectorAll(".graph .object"), (o) => o.querySelector("rect").y.baseVal.value)]
	.sort(([a], [b]) => a - b).map(([, row]) => row.length)`

func (b *tab) wantScript(script, want string) {
	b.t.Helper()
	if got := b.eval(script); got != want {
		b.t.Errorf("%.60s... gives %q, want %q", script, got, want)
	}
}
