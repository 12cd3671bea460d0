"""The words that files use, in the commoner languages. They only help: layouts are found by their structure."""

import re
from collections.abc import Sequence
from typing import Literal

from opapr_core.formats.cells.numbers import is_currency, is_missing, plain_number
from opapr_core.formats.readers.sheets import as_text, heading

Direction = Literal["higher", "lower"]


def words(text: str) -> frozenset[str]:
    """Return the words in a text as `heading` gives them. A hyphen joins the parts of a phrase."""
    return frozenset(map(heading, text.split()))


EXPERTS = words("""
    expert experts respondent participant judge rater voter assessor evaluator reviewer panelist panellist member person
    stakeholder decision-maker dm who experte experten teilnehmer experto expertos esperto especialista perito
    participante évaluateur evaluador avaliador deskundige ekspert uzman katılımcı karar-verici эксперт участник
    专家 專家 専門家 回答者 전문가 خبير کارشناس خبره
""")
ATTRIBUTES = words("""
    attribute attributes criterion criteria factor aspect indicator dimension kriterium kriterien merkmal attribut
    critère critères criterio criterios criteri atributo attributo kryterium kriter ölçüt критерий критерии
    属性 指标 准则 標準 基準 기준 معيار معیار
""")
ALTERNATIVES = words("""
    alternative alternatives option options item candidate supplier vendor product model project alternativen
    alternativa alternativas alternatief alternatywa alternatif opción opção opzione seçenek lieferant anbieter
    fournisseur proveedor fornecedor fornitore альтернатива вариант 方案 选项 代替案 대안 بديل گزینه
""")
GROUPS = words("""
    group groups category categories cluster theme main-criterion main-criteria gruppe kategorie groupe catégorie grupo
    categoría gruppo groep grupa grup kategori группа категория 组 组别 分组 类别 グループ 그룹 مجموعة گروه
""")
NAMES = words("""
    name names nom nombre nome naam namn navn nimi imię nazwisko ad adınız isim имя фио 姓名 氏名 名前 お名前
    이름 성명 الاسم نام heißen heißt appelez llamas llama
""")
AROUND_A_NAME = words("""
    what is s your full please enter type write optional and surname ihr dein vollständiger wie lautet ist votre quel
    est complet tu su cuál es completo y apellido apellidos seu qual é o il tuo e cognome uw je i soyad soyadınız ваше
    sie du comment vous cómo te se
""")
FIRST_NAMES = words("first-name given-name forename vorname prénom voornaam")
LAST_NAMES = words("last-name family-name surname nachname familienname nom nom-de-famille achternaam")
RANKS = words("""
    rank ranks ranking order place position priority choice preference rang rangfolge platz priorität wahl classement
    choix rango puesto lugar orden posición posição ordem posto posizione classifica plaats keuze ranga miejsce sıra
    sırası sıralama ранг место 排名 排序 名次 順位 순위 رتبة رتبه ترتيب
""")
WEIGHTS = words("""
    weight weights weighting weightings weightage weightages share w wj gewicht gewichte gewichtung anteil poids
    pondération peso pesos pesi ponderación waga wagi ağırlık ağırlığı вес веса 权重 權重 重み 가중치 وزن
""")
IMPORTANCE = words("importance wichtigkeit importancia importanza önem важность 重要性 重要度")
"""These may head ranks or weights."""
SCORES = words(
    "score scores rating points punkte bewertung puntuación punteggio pontuação ocena puan оценка балл 得分 评分"
)
POINTS = words("point points pts punkt punkte punto puntos ponto pontos punti puan")
VALUES = words("value values wert valeur valor valore wartość değer значение")
DIRECTIONS = words("""
    better direction directions type types objective goal sense impact optimum min-max max-min benefit-cost cost-benefit
    criteria-type criterion-type richtung typ ziel sens dirección tipo sentido direzione kierunek yön тип направление
    方向 类型
""")
UNITS = words("unit units einheit unité unidad unidade unità eenheid jednostka birim единица 单位 単位")
USELESS = words("useless useless-value")
SUMMARIES = words("""
    total totals grand-total subtotal sum average averages avg mean median mean-rank average-rank rank-sum total-score
    weighted-total weighted-sum weighted-score weighted-average final-score overall-score summary consensus
    average-score std stdev sd standard-deviation variance count min max minimum maximum checksum summe gesamt
    mittelwert durchschnitt somme moyenne suma promedio media soma totale somma totaal gemiddelde razem średnia toplam
    ortalama итого сумма среднее всего 合计 总计 总分 平均 平均值 合計 합계 평균 المجموع المتوسط جمع میانگین
""")
REMARKS = words("""
    note notes comment comments remark remarks reason reasons rationale justification explanation description source
    feedback observations notiz notizen anmerkung anmerkungen bemerkung bemerkungen kommentar kommentare begründung
    remarque remarques commentaire commentaires nota notas comentario comentarios observaciones observações commenti
    opmerking opmerkingen uwagi notlar açıklama yorum примечание примечания комментарий комментарии 备注 備考 비고
    ملاحظات توضیحات
""")
BOOKKEEPING = words("""
    round wave session version id no nr number row index date time timestamp email e-mail-address check runde datum
    ronde tour ronda rodada runda tur fecha data tarih раунд дата номер 轮次 序号 日期 age years-of-experience
""")
NOT_KNOWN = words("""
    n/a cannot-judge can't-judge i-cannot-judge don't-know do-not-know not-applicable no-opinion k.a. keine-angabe
    weiß-nicht nicht-zutreffend n/d n/c s/o nsp ne-sais-pas ns/nc no-aplica no-sé n.v.t. н/д 不适用 該当なし
""")
NO_CHOICE = words(
    "undervote overvote under-vote over-vote skipped no-choice no-answer no-vote no-preference no-ranking"
)
"""What stands in a place that somebody left empty."""
NOTHING = words("""
    none blank empty skip nobody keine keiner leer aucun aucune vide blanc ninguno ninguna en-blanco nenhum nessuno geen
    brak boş yok нет 无 空 なし
""")
"""These may be that too, or else something to rank."""
_YES = words("y yes true ja oui sí sim tak evet да 是 بله")
_NO = words("n no false nein non não nee nie hayır нет 否 خیر")
TICKS = _YES | _NO | words("1 0 x checked unchecked selected not-selected on off ✓")
_GRADES = words("""
    excellent outstanding very-good good fair average adequate moderate medium ok poor very-poor bad very-bad weak
    strong very-high high low very-low above-average below-average sehr-gut gut befriedigend ausreichend mittel schlecht
    hoch niedrig très-bon bon bonne moyen moyenne mauvais faible élevé excelente muy-bueno bueno buena regular malo mala
    alto alta medio bajo baja bom ruim ottimo buono scarso çok-iyi iyi orta kötü yüksek düşük отлично хорошо средне
    плохо 优 良 中 差 好 一般 高 低
""")
_METHODS = words("topsis vikor saw wsm wpm waspas moora copras edas mabac promethee electre ahp closeness")
_OVERALL = words("total overall final weighted composite aggregate preference gesamt global totale")
_WORKING = re.compile(
    r"(?i)normali[sz]|normier|normaliz|weighted|gewichtete|pondéré|ponderad|calculat|berechn|calcul|cálculo|working|"
    r"\bstep\b|\bresults?\b|ergebnis|résultat|resultado|нормализ|归一|标准化|加权"
)
_TICK_ALL = re.compile(r"(?i)all that apply|mehrfach|zutreffenden|plusieurs réponses|todas las que|todos los que|多选")
_HOW_MANY = re.compile(
    r"(?i)how many|number of|wie ?viele|anzahl|combien|cuánt[oa]s|quant[oaie]s?\b|hoeveel|сколько|多少"
)
_HIGHER = words("""
    max maximum maximise maximize maximal higher high more benefit beneficial profit gain positive up higher-is-better
    more-is-better larger-is-better higher-better nutzen höher maximieren bénéfice maximiser beneficio maximizar fayda
    maks zysk макс выгода 效益 效益型 正向
""")
_LOWER = words("""
    min minimum minimise minimize minimal lower low less cost non-beneficial non-benefit loss negative down
    lower-is-better less-is-better smaller-is-better lower-better kosten niedriger minimieren coût minimiser coste costo
    custo minimizar maliyet koszt мин затраты 成本 成本型 负向
""")
_SHORT: dict[str, Direction] = {"b": "higher", "nb": "lower", "c": "lower"}
"""Beneficial, non-beneficial and cost."""
_SIGNS: dict[str, Direction] = {**dict.fromkeys("+↑▲⬆", "higher"), **dict.fromkeys("-−–↓▼⬇", "lower")}
_BRACKETED = re.compile(r"\s*(?:[(（]([^()（）]*)[)）]|[\[［【]([^\[\]［］【】]*)[\]］】]|([↑↓▲▼]))")
_PLAIN_UNITS = re.compile(
    r"%|[kcm]?m[²³23]?|[km]?g|t|l|h|s|min|hours|days|weeks|months|years|[kM]?Wh?|mAh|[MGT]B|km/h|mph|in"
)
_OF_WORTH = r"(?=\s+(?:imp|pref|fav|prio))"
_BEST = rf"(?:best|(?:most|highest){_OF_WORTH}|beste|wichtigste|meilleur|plus important|mejor|más importante)"
_WORST = rf"(?:worst|(?:least|lowest){_OF_WORTH}|schlechteste|unwichtigste|pire|moins important|peor|menos importante)"
_MEANS = r"\s*(?:[=:(–-]|is|being|for|means|as)?\s*(?:the |am |le |el )?"
_UPWARD = re.compile(
    rf"(?<!\d)1{_MEANS}{_WORST}|(?<!\d)(?:[2-9]|\d\d+)\s*(?:[=:(–-]|is|being|means)\s*(?:the |am |le |el )?{_BEST}"
    rf"|(?:worst|least)(?: \w+)? (?:to|first)\b(?! (?:the )?(?:worst|least))",
    re.IGNORECASE,
)


def direction_in(cell: object) -> Direction | None:
    """Return the direction in a word or a sign, such as "max", "cost" or "↓". 1 and -1 may be values."""
    if not isinstance(cell, str):
        return None
    word = heading(cell)
    return "higher" if word in _HIGHER else "lower" if word in _LOWER else _SIGNS.get(cell.strip())


def stated_direction_in(cell: object) -> Direction | None:
    """Return the direction in a cell that is there to hold one, where it may also be 1, -1 or a letter."""
    signed: dict[float | None, Direction] = {1: "higher", -1: "lower"}
    return direction_in(cell) or signed.get(plain_number(cell)) or _SHORT.get(heading(cell))


def are_directions(cells: Sequence[object], *, is_labelled: bool = False) -> bool:
    """Return True if these are all directions. Without a label, numbers are not, and nor are the grades B and C."""
    if not cells or not all(map(stated_direction_in, cells)):
        return False
    is_worded = all(direction_in(cell) or as_text(cell) in _SHORT for cell in cells)
    return is_labelled or is_worded or "nb" in map(heading, cells)


def are_grades(cells: Sequence[object]) -> bool:
    """Return True if most of these are words such as "good" and "poor"."""
    given = [cell for cell in cells if not is_missing(cell)]
    return 2 * sum(heading(cell) in _GRADES for cell in given) > len(given)


def is_unit(text: str) -> bool:
    """Return True for a currency, or a common unit such as "kg"."""
    return is_currency(text) or bool(_PLAIN_UNITS.fullmatch(text))


def has_word(text: str, among: frozenset[str]) -> bool:
    """Return True if one of the text's words is among these."""
    return any(heading(word) in among for word in re.findall(r"[^\W_]+", text))


def names_a_result(label: str) -> bool:
    """Return True for "TOPSIS score" and "Overall rating", but not for "Safety score" or "Total cost"."""
    is_measure = has_word(label, SCORES | RANKS)
    is_overall = has_word(label, _OVERALL) and len(label.split()) < 4
    return (is_measure and is_overall) or (has_word(label, _METHODS) and (is_measure or "saw" not in heading(label)))


def names_working(caption: str) -> bool:
    """Return True for a caption such as "Normalised" or "Step 2"."""
    return bool(_WORKING.search(caption))


def asks_to_tick(question: str) -> bool:
    """Return True for a question that says "all that apply" or the like."""
    return bool(_TICK_ALL.search(question)) and not has_word(question, RANKS - {"choice", "choix", "wahl"})


def asks_for_counts(question: str) -> bool:
    """Return True for a question that says "how many" or the like."""
    return bool(_HOW_MANY.search(question)) and not has_word(question, RANKS | SCORES)


def marks_in(text: str) -> tuple[str, str, Direction | None]:
    """Return a heading's name, unit and direction: "Price (€) [lower]". "(min)" is taken for minutes."""
    name, unit, direction = text, "", None
    for found in _BRACKETED.finditer(text):
        mark = (found[1] or found[2] or found[3] or "").strip().replace("％", "%")
        if is_unit(mark):
            unit = unit or mark
        elif heading(mark) not in ("max", "maximum", "minimum", "high", "low") and direction_in(mark):
            direction = direction_in(mark)
        else:
            continue
        name = name.replace(found[0], "", 1)
    return name.strip() or text, unit, direction


def directions_in(headings: Sequence[str]) -> list[Direction | None]:
    """Return each heading's direction. "(min)" and "(max)" count only if all have one, and they differ."""
    marks = [[found[1] or found[2] or found[3] for found in _BRACKETED.finditer(text)] for text in headings]
    last = [direction_in(own[-1]) if own else None for own in marks]
    return last if set(last) == {"higher", "lower"} else [marks_in(text)[2] for text in headings]


def says_importance(label: object) -> bool:
    """Return True if a heading says "Importance" and not whether as ranks or as weights."""
    return heading(as_text(label).partition("(")[0]).endswith(tuple(IMPORTANCE))


def says_higher_is_better(text: str) -> bool:
    """Return True if a text says that its scale runs upward: "1 = worst", "5 (best)" or "least to most"."""
    return bool(_UPWARD.search(text))


def names_an_end(text: str) -> bool:
    """Return True if a label speaks of the best or the worst."""
    return bool(re.match(rf"(?:the |am |le |el )?(?:{_BEST}|{_WORST})", text, re.IGNORECASE))


def names_the_worst(text: str) -> bool:
    """Return True for a label such as "Worst" or "Last"."""
    return bool(re.match(rf"(?:the |am |le |el )?(?:{_WORST}|last\b)", text, re.IGNORECASE))


def asks_for_a_name(cell: object) -> bool:
    """Return True for "Name" or "What is your full name?", but not for "Name of your company" or "Last name"."""
    own = set(map(heading, re.findall(r"\w+", as_text(cell)[:100])))
    return bool(own & (NAMES | EXPERTS)) and own <= NAMES | EXPERTS | AROUND_A_NAME


def yes_or_no(text: str) -> bool | None:
    """Return True for "Yes", "ja" or a tick, False for "No", "nein" or a cross, and None for any other text."""
    word = heading(text) or text.strip(" \ufe0f")
    return True if word in _YES | set("✓✔☑✅") else False if word in _NO | set("✗✘☐❌") else None
