// Lays out the blocks that pdf.py sends. Users' text arrives as JSON strings, so it is never read as markup.
#let data = json(bytes(sys.inputs.data))
#let accent = rgb(data.accent)
#let ink = accent.darken(35%)
#let soft = luma(85)
#let rule = 0.4pt + luma(210)
#let sans(size, ..rest) = text(font: ("DejaVu Sans", "Noto Sans CJK JP"), size: size, ..rest)
#let small = sans.with(6.8pt, fill: soft)

#set document(title: data.title, author: "OPA-PR")
#set text(font: ("Libertinus Serif", "DejaVu Sans", "Noto Sans CJK JP"), size: 10.5pt, lang: "en", region: "GB")
#set par(leading: 0.5em, spacing: 0.8em)
#set list(spacing: 0.65em, marker: text(accent, sym.bullet))
#set page(paper: "a4", margin: (x: 2cm, top: 1.8cm, bottom: 2cm), footer: context small(grid(
  columns: (1fr, auto), column-gutter: 2em,
  data.footer, [Page #counter(page).display() of #counter(page).final().first()],
)))
#show heading: set block(sticky: true, above: 14pt, below: 7pt)
#show heading.where(level: 1): set block(above: 20pt, below: 9pt)
#show heading.where(level: 1): set text(16pt, ink)
#show heading.where(level: 2): set text(12.5pt)
#show heading.where(level: 3): set text(9.5pt, soft)
#show heading.where(level: 3): set block(above: 10pt, below: 3pt)
// A very long word may break anywhere, so that it stays inside its cell.
#let breaking(length) = regex("[^-\s\p{Han}]{" + str(length) + ",}")
#let broken(word) = word.text.clusters().join(box())
#show breaking(24): broken
#if data.attachment != none {
  pdf.attach("study.json", bytes(data.attachment), mime-type: "application/json", relationship: "source",
    description: "The study, with the settings of this report")
}

#let page-of(anchor) = context link(label(anchor), [page~#locate(label(anchor)).page()])

// Lengths are shares of the cell's width. `span` draws a range across the bar.
#let bar(spec) = box(width: 100%, height: 7pt, {
  for (start, length, colour) in spec.parts {
    place(top + left, dx: start * 100%, rect(width: length * 100%, height: 7pt, fill: rgb(colour)))
  }
  if spec.span != none {
    let (least, greatest) = spec.span
    place(top + left, dx: least * 100%, dy: 3.5pt, line(length: (greatest - least) * 100%, stroke: 0.7pt))
    for edge in spec.span { place(top + left, dx: edge * 100%, dy: 1pt, line(length: 5pt, angle: 90deg, stroke: 0.7pt)) }
  }
})

#let cell(value) = if type(value) == str {
  table.cell(breakable: value.len() > 900, value)
} else if "parts" in value { bar(value) } else if "strong" in value {
  table.cell(breakable: false, strong(value.strong))
} else {
  table.cell(fill: accent.lighten(100% - value.heat * 62%), value.text)
}

#let caption(words) = if words != "" { block(sticky: true, below: 4pt, sans(7.6pt, fill: soft, weight: "bold", words)) }

#let legend(items) = block(sticky: true, sans(6.8pt, for (name, colour) in items {
  let entry = { box(width: 6pt, height: 6pt, fill: rgb(colour)); sym.space.nobreak; name }
  if name.len() < 60 { box(entry) } else { entry }
  h(1.1em); " "
}))

#let draw-table(b) = block(breakable: b.breakable, sticky: b.has-note, above: 10pt, below: 12pt, {
  caption(b.caption)
  if "legend" in b { legend(b.legend) }
  show breaking(b.longest-word): broken
  sans(if b.compact { 6.6pt } else { 7.6pt }, table(
    columns: b.widths.map(width => if width == 0 { auto } else if width < 0 { -width * 1pt } else { width * 1fr }),
    align: (x, y) => (if y == 0 { bottom } else { horizon }) + (left: left, right: right, centre: center).at(b.align.at(x)),
    inset: (x, _) => {
      let (side, y) = if b.compact { (3pt, 2.6pt) } else { (5pt, 3.8pt) }
      let follows-number = x > 0 and b.align.slice(x - 1, x + 1) == ("right", "left")
      (left: if follows-number { 2 * side } else { side }, right: side, y: y)
    },
    stroke: (_, y) => (bottom: if y == 0 { 0.7pt + ink } else { rule }),
    table.header(..b.headings.map(heading => text(ink, 0.94em, weight: "bold", heading))),
    ..b.rows.flatten().map(cell),
  ))
})

#let draw = (
  title: b => block(below: 13pt, {
    sans(7.5pt, fill: accent, weight: "bold", b.kicker)
    block(above: 9pt, below: 9pt, text(if b.text.len() > 70 { 15pt } else { 23pt }, ink, weight: "bold", b.text))
    sans(7.5pt, fill: soft, b.subtitle)
  }),
  heading: b => [#if b.text == "" { metadata(none) } else { heading(level: b.level, b.text) }#if b.anchor != none { label(b.anchor) }],
  text: b => block(sticky: b.sticky, b.text),
  note: b => block(above: 8pt, below: 10pt, small({ b.text; if b.see != none [ See #page-of(b.see).] })),
  list: b => block(below: 10pt, list(..b.items)),
  callout: b => block(
    width: 100%, inset: (x: 11pt, y: 10pt), spacing: 9pt, stroke: (left: 3pt + rgb(b.colour)),
    fill: rgb(b.colour).lighten(92%),
    {
      sans(7.2pt, weight: "bold", fill: rgb(b.colour).darken(45%), b.label)
      if b.headline != "" { block(above: 8pt, text(if b.headline.len() > 200 { 12pt } else { 15pt }, weight: "bold", b.headline)) }
      for line in b.lines { parbreak(); line }
      if b.see != none [ See #page-of(b.see).]
    },
  ),
  digest: b => table(  // a question, its answer, and where to read on
    columns: (auto, 1fr, auto), stroke: (top: rule, bottom: rule, rest: none), inset: (x: 0pt, y: 5.5pt),
    ..b.rows.map(((name, sentence, anchor)) => (
      pad(right: 12pt, text(ink, weight: "bold", name)), sentence,
      if anchor != none { pad(left: 12pt, top: 1.5pt, small(page-of(anchor))) },
    )).flatten(),
  ),
  image: b => block(breakable: false, above: 10pt, { caption(b.caption); image(bytes(b.svg), width: 100%, alt: b.alt) }),
  table: draw-table,
)

#let drawn(blocks) = for b in blocks { draw.at(b.kind)(b) }

// The sender keeps the first page short. If it still overruns, it is set wider and scaled down until it fits.
#if data.first-page.len() > 0 {
  layout(page => {
    let body = drawn(data.first-page)
    let factor = 1
    while measure(block(width: page.width / factor, body)).height * factor > page.height { factor *= 0.96 }
    place(scale(factor * 100%, origin: top + left, block(width: page.width / factor, height: page.height / factor, body)))
  })
  pagebreak()
}
#drawn(data.main)
#if data.appendix.len() > 0 { pagebreak(weak: true) }
#drawn(data.appendix + data.references)
