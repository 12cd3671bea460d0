"""A study as each tool or person would lay it out: rows by sheet. Written without the product's writers."""

ORDINALS = ["1st", "2nd", "3rd", "4th", "5th", "6th", "7th", "8th"]
STAMP = "2026-03-01 09:10:00"


def best_first(ranks):
    return sorted(ranks, key=ranks.get)


def questions(study):
    """Each ranking question's text, its items, and every expert's ranks."""
    if not study.is_one_list:
        yield "Which matters most?", study.attribute_names, [e.attribute_ranks for e in study.experts]
    for name in study.attribute_names:
        text = "Put these in order" if study.is_one_list else f"Order the offers on {name}"
        yield text, study.alternative_names, [e.alternative_ranks[name] for e in study.experts]


def by_columns(study, columns, *, headings=1):
    """`columns` are headings and then cells, and follow a column of times and one of names."""
    count, blank = len(study.experts), [""] * (headings - 1)
    first = [["Timestamp", *blank, *[STAMP] * count], ["Name", *blank, *study.expert_names]]
    return {"Responses": [list(row) for row in zip(*first, *columns, strict=True)]}


def google_grid(study):
    return by_columns(
        study,
        [
            [f"{text} [{item}]", *(ORDINALS[int(ranks[item]) - 1] for ranks in answers)]
            for text, items, answers in questions(study)
            for item in items
        ],
    )


def _by_places(study, heading):
    return by_columns(
        study,
        [
            [heading(text, place), *(best_first(ranks)[place] for ranks in answers)]
            for text, items, answers in questions(study)
            for place in range(len(items))
        ],
    )


def google_places(study):
    return _by_places(study, lambda text, place: f"{text} [{ORDINALS[place]}]")


def limesurvey(study):
    return _by_places(study, lambda text, place: f"{text} [Rank {place + 1}]")


def microsoft_forms(study):
    return by_columns(
        study,
        [
            [text, *("".join(f"{item};" for item in best_first(ranks)) for ranks in answers)]
            for text, _, answers in questions(study)
        ],
    )


def qualtrics(study):
    columns = [
        [f"Q{q}_{n}", f"{text} - {item}", f'{{"ImportId":"QID{q}_{n}"}}', *(int(ranks[item]) for ranks in answers)]
        for q, (text, items, answers) in enumerate(questions(study), 2)
        for n, item in enumerate(items, 1)
    ]
    start = ["StartDate", "Start Date", '{"ImportId":"startDate"}', *[STAMP] * len(study.experts)]
    names = ["Q1", "Name", '{"ImportId":"QID1_TEXT"}', *study.expert_names]
    return {"Responses": [list(row) for row in zip(start, names, *columns, strict=True)]}


def surveymonkey(study):
    columns = [
        ["" if n else text, item, *(int(ranks[item]) for ranks in answers)]
        for text, items, answers in questions(study)
        for n, item in enumerate(items)
    ]
    return by_columns(study, columns, headings=2)


def _own_rows(study, expert):
    return [
        [name, expert.attribute_ranks[name], *(expert.alternative_ranks[name][a] for a in study.alternative_names)]
        for name in study.attribute_names
    ]


def wide_table(study):
    rows = [[expert.name, *row] for expert in study.experts for row in _own_rows(study, expert)]
    return {"Ranks": [["Expert", "Attribute", "Attribute rank", *study.alternative_names], *rows]}


def long_table(study):
    rows = [
        [expert.name, name, expert.attribute_ranks[name], alternative, rank]
        for expert in study.experts
        for name, ranks in expert.alternative_ranks.items()
        for alternative, rank in ranks.items()
    ]
    return {"Ranks": [["Expert", "Attribute", "Attribute rank", "Alternative", "Rank"], *rows]}


def sheet_per_expert(study):
    header = ["Attribute", "Attribute rank", *study.alternative_names]
    return {expert.name: [header, *_own_rows(study, expert)] for expert in study.experts}


def sheet_per_expert_turned(study):
    return {name: [list(row) for row in zip(*rows, strict=True)] for name, rows in sheet_per_expert(study).items()}


def one_list_table(study):
    [(_, items, answers)] = questions(study)
    rows = [[name, *(ranks[item] for item in items)] for name, ranks in zip(study.expert_names, answers, strict=True)]
    return {"Ranks": [["Expert", *items], *rows]}


def matrix(study):
    [expert], attributes = study.experts, study.attributes
    return {
        "Matrix": [
            ["alternative", *study.attribute_names],
            ["weight", *(round(1 / (1 + expert.attribute_ranks[item.name]), 3) for item in attributes)],
            *([name, *(item.values[name] for item in attributes)] for name in study.alternative_names),
            ["direction", *("benefit" if item.better == "higher" else "cost" for item in attributes)],
        ]
    }


def preflib(study, kind):
    """The text of a PrefLib file."""
    [(_, items, answers)] = questions(study)
    lines = [f"# DATA TYPE: {kind}", f"# NUMBER ALTERNATIVES: {len(items)}"]
    lines += [f"# ALTERNATIVE NAME {n}: {item}" for n, item in enumerate(items, 1)]
    for ranks in answers:
        tiers = [[str(items.index(i) + 1) for i in ranks if ranks[i] == rank] for rank in sorted(set(ranks.values()))]
        lines.append("1: " + ",".join(tier[0] if len(tier) == 1 else f"{{{','.join(tier)}}}" for tier in tiers))
    return "\n".join(lines) + "\n"
