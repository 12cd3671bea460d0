// Lays out the blocks that document.py sends. Users' text arrives as JSON strings, so it is never read as markup.
#let data = json(bytes(sys.inputs.data))
#let soft = luma(95)
#let rule = 0.4pt + luma(205)

#set document(title: data.title, author: "OPA-PR")
#set text(font: ("DejaVu Sans", "Noto Sans CJK JP"), size: 9pt, lang: "en")
#set par(leading: 0.55em, spacing: 0.9em)
#set page(paper: "a4", margin: (x: 2cm, top: 1.9cm, bottom: 2.1cm), footer: context text(7.5pt, soft, grid(
  columns: (1fr, auto), column-gutter: 2em,
  data.footer, [Page #counter(page).display() of #counter(page).final().first()],
)))
#show heading: set block(sticky: true, above: 1.5em, below: 0.8em)
#show heading.where(level: 1): set text(13pt, rgb(data.accent))
#show heading.where(level: 2): set text(10pt)
// A very long word may break anywhere, so that it stays inside its cell.
#show regex("[^\s\p{Han}]{24,}"): word => word.text.clusters().join(box())
#if data.attachment != none {
  pdf.attach("study.json", bytes(data.attachment), mime-type: "application/json", relationship: "source",
    description: "The study, with the settings of this report")
}

// Lengths are shares of the cell's width. `span` draws a range across the bar.
#let bar(spec) = box(width: 100%, height: 8pt, {
  let start = 0
  for (length, colour) in spec.parts {
    place(dx: start * 100%, rect(width: length * 100%, height: 8pt, fill: rgb(colour)))
    start += length
  }
  if spec.span != none {
    let (least, greatest) = spec.span
    place(dx: least * 100%, dy: 4pt, line(length: (greatest - least) * 100%, stroke: 0.8pt))
    for edge in spec.span { place(dx: edge * 100%, dy: 1pt, line(length: 6pt, angle: 90deg, stroke: 0.8pt)) }
  }
})

#let cell(value) = if type(value) == str { value } else if "parts" in value { bar(value) } else {
  table.cell(fill: color.mix((rgb(data.accent), value.heat * 100%), (white, (1 - value.heat) * 100%)),
    text(if value.heat > 0.6 { white } else { black }, value.text))
}

#let draw = (
  title: b => block(below: 1.2em, { text(if b.text.len() > 70 { 13pt } else { 19pt }, weight: "bold", b.text); parbreak(); text(soft, b.subtitle) }),
  heading: b => heading(level: b.level, b.text),
  text: b => block(sticky: b.sticky, b.text),
  note: b => block(above: 0.7em, text(7.5pt, soft, b.text)),
  list: b => text(if b.small { 7.5pt } else { 9pt }, list(..b.items)),
  // It asks where a mark before the break is. Asking where the break itself is would never settle.
  end-of-page-one: b => {
    [#block(height: 0pt, spacing: 0pt) <summary-end>]
    context if locate(<summary-end>).page() == 1 { pagebreak(weak: true) }
  },
  verdict: b => block(width: 100%, inset: 11pt, stroke: (left: 3pt + rgb(b.colour)), fill: rgb(b.colour).lighten(91%), {
    text(if b.headline.len() > 250 { 10pt } else { 12.5pt }, weight: "bold", b.headline)
    for line in b.lines { parbreak(); line }
  }),
  legend: b => block(sticky: true, text(7.5pt, for (name, colour) in b.items {
    let entry = { box(width: 7pt, height: 7pt, fill: rgb(colour)); sym.space.nobreak; name }
    if name.len() < 60 { box(entry) } else { entry }
    h(1.2em); " "
  })),
  image: b => image(bytes(b.svg), width: 100%, alt: b.alt),
  gallery: b => grid(columns: (1fr,) * 3, gutter: 9pt, align: bottom, ..b.items.map(((name, svg)) => grid.cell(
    breakable: false, { text(8pt, weight: "bold", name); v(-4pt); image(bytes(svg), width: 100%, alt: name) },
  ))),
  table: b => block(breakable: b.breakable, text(if b.widths.len() > 7 { 7pt } else { 8pt }, table(
    columns: b.widths.map(width => if width == 0 { auto } else { width * 1fr }),
    align: b.numeric.map(numeric => horizon + if numeric { right } else { left }),
    inset: (x: if b.widths.len() > 7 { 3.5pt } else { 6pt }, y: 3.6pt),
    stroke: (_, y) => (bottom: if y == 0 { 0.7pt + luma(110) } else { rule }),
    table.header(..b.headings.map(strong)),
    ..b.rows.flatten().map(value => if type(value) == str { table.cell(breakable: value.len() > 600, value) } else { cell(value) }),
  ))),
)

#for b in data.blocks { draw.at(b.kind)(b) }
