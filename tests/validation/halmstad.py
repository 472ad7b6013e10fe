"""D. G. Halmstad, Most Efficient Fluctuation Reserves."""

from functools import cache

import regengine
from tests.validation.rows import Row, Table

LINE = {"premium": 13, "claims": {3: 0.2, 5: 0.3, 10: 0.2, 15: 0.14, 20: 0.08, 25: 0.04, 30: 0.04}}

# For each opening balance from 0, the closing balances and their chances in per cent.
TABLE_1 = """
    0:30 3:20 8:30 10:20 | 0:30 4:20 9:30 11:20 | 0:30 5:20 10:30 12:20
    | 0:16 1:14 6:20 11:30 13:20 | 0:16 2:14 7:20 12:30 14:20 | 0:16 3:14 8:20 13:30 15:20
    | 0:16 4:14 9:20 14:30 16:20 | 0:16 5:14 10:20 15:30 17:20 | 0:8 1:8 6:14 11:20 16:30 18:20
    | 0:8 2:8 7:14 12:20 17:30 19:20 | 0:8 3:8 8:14 13:20 18:30 20:20
    | 0:8 4:8 9:14 14:20 19:30 20:20 | 0:8 5:8 10:14 15:20 20:50 | 0:4 1:4 6:8 11:14 16:20 20:50
    | 0:4 2:4 7:8 12:14 17:20 20:50 | 0:4 3:4 8:8 13:14 18:20 20:50 | 0:4 4:4 9:8 14:14 19:20 20:50
    | 0:4 5:4 10:8 15:14 20:70 | 1:4 6:4 11:8 16:14 20:70 | 2:4 7:4 12:8 17:14 20:70
    | 3:4 8:4 13:8 18:14 20:70
"""
TABLE_2 = {
    2: ("7.145", "7.145"),
    25: ("4.921", "4.805"),
    50: ("4.081", "3.774"),
    60: ("4.044", "3.741"),
    75: ("4.094", "3.822"),
    100: ("4.279", "4.064"),
}
DEVIATIONS = {60: "3.741077140810", 75: "3.822471865388", 100: "4.064240471850"}
# The chances of the reserves 0 to 26, and of the profits -17 to 10.
APPENDIX = {
    60: (
        """
        0.048298767441 0.006029102131 0.015406713089 0.007912545129 0.012073364627 0.021006595006
        0.020467530244 0.021308824724 0.016234701669 0.029227152582 0.019484393685 0.021336386424
        0.025922894463 0.020323122738 0.035092214888 0.022687188177 0.021943126694 0.028927667013
        0.021942351796 0.050140359078 0.023111448549 0.023594311634 0.027250729693 0.022199629836
        0.071152278073 0.023388510062 0.343538090551
        """,
        """
        0.001931950698 0.000241164085 0.000616268524 0.000316501805 0.000482934585 0.002772214498
        0.001059865295 0.001468621513 0.000965889872 0.001652020688 0.005483540943 0.002154484837
        0.003121805815 0.002095316587 0.003538643869 0.010129218317 0.004212657243 0.257756900828
        0.101291743902 0.030000637988 0.191700600938 0.136698754645 0.011378751278 0.026795829360
        0.011456478986 0.117291882780 0.004677702012 0.068707618110
        """,
    ),
    75: (
        """
        0.037008809223 0.003547528870 0.012171982876 0.006300406225 0.007165066263 0.007952528110
        0.017561517886 0.017951515050 0.016158545719 0.028224061602 0.013561424984 0.013278968447
        0.021943067764 0.016271971542 0.033696726661 0.021238197576 0.018467941511 0.026026714853
        0.018047736982 0.050293955519 0.021751014903 0.022556118697 0.027228547745 0.019580781620
        0.074409448977 0.023794176469 0.423811243927
        """,
        """
        0.001480352369 0.000141901155 0.000486879315 0.000252016249 0.000286602651 0.001798453493
        0.000844361870 0.001204939917 0.000898358078 0.001415565115 0.003821262862 0.001517421763
        0.002569541943 0.001801253188 0.003050036832 0.007209420442 0.003171451871 0.291949437420
        0.086579659389 0.161002211277 0.135245346713 0.012518767304 0.010385458225 0.027768544242
        0.011054409265 0.142025262974 0.004758835294 0.084762248785
        """,
    ),
    100: (
        """
        0.027003342095 0.003449777945 0.005607634404 0.008969634925 0.003111277906 0.006723865784
        0.005834247814 0.011650202648 0.014362569221 0.025128745255 0.015645467984 0.009554900347
        0.018290946477 0.011347788992 0.026930428292 0.015259644964 0.010875322102 0.029092534818
        0.014777798963 0.052113468625 0.019140051479 0.010128067770 0.033608335539 0.013265651500
        0.081773743077 0.018501356546 0.507853194527
        """,
        """
        0.001080133684 0.000137991118 0.000224305376 0.000358785397 0.000124451116 0.001349088315
        0.000371361030 0.000690313482 0.000933288166 0.001129600926 0.003055040718 0.000891548162
        0.001646256717 0.001745985123 0.002331269174 0.005554581674 0.001766917635 0.478017422068
        0.037807296167 0.012397846546 0.115031752961 0.013910510957 0.006005309004 0.031253790031
        0.008203537264 0.168710706973 0.003700271309 0.101570638905
        """,
    ),
}


@cache
def chain(share, maximum):
    settings = {"share": f"{share}%", "maximum": maximum}
    return regengine.steady_state("model-halmstad", set=settings, **LINE)


def table_1():
    printed = {
        (opening, int(closing)): int(chance) / 100
        for opening, row in enumerate(TABLE_1.split("|"))
        for closing, chance in (cell.split(":") for cell in row.split())
    }
    ours = {(each.opening, each.closing): each.probability for each in chain(100, 20).transitions}
    for key in sorted(printed | ours):
        figure = f"from {key[0]:g} to {key[1]:g}"
        yield Row(figure, f"{printed.get(key, 0):.2f}", ours.get(key, 0), precision=1e-12)


def table_2():
    for column, maximum in enumerate((20, 26)):
        for share, printed in TABLE_2.items():
            figure = f"sd of profit, share {share}%, maximum {maximum}"
            yield Row(figure, printed[column], chain(share, maximum).profit_sd)
        tuning = regengine.tune(
            "model-halmstad", vary={"share": (0, 1)}, set={"maximum": maximum}, **LINE
        )
        yield Row(f"best share, maximum {maximum}", "0.60", tuning.best["share"])
    yield Row("mean profit, share 60%", "3.000", chain(60, 26).profit_mean)


def appendix():
    for share, (states, profits) in APPENDIX.items():
        ours = chain(share, 26)
        yield Row(f"{share}%: sd of profit", DEVIATIONS[share], ours.profit_sd, precision=1e-10)
        for printed, each in zip(states.split(), ours.states, strict=True):
            yield Row(
                f"{share}%: reserve {each.reserve:g}", printed, each.probability, precision=1e-10
            )
        for printed, each in zip(profits.split(), ours.profits, strict=True):
            yield Row(
                f"{share}%: profit {each.profit:g}", printed, each.probability, precision=1e-10
            )


def tables():
    note = "The probability that the reserve moves from one amount to another, from `steady-state`."
    yield Table("Halmstad, table 1", note, [*table_1()])
    note = (
        "`steady-state` gives the profit, and `tune` the best share. The share is the part of each"
        " year's profit that is added to the reserve."
    )
    yield Table("Halmstad, table 2", note, [*table_2()])
    note = (
        "The long-run probability of each reserve and each profit, with a maximum of 26. Here a"
        " figure agrees if it is within 0.0000000001. In our copy, the probability of a profit of 2"
        " at a share of 60% has lost a zero. We restored it from his column of running totals."
    )
    yield Table("Halmstad, appendix", note, [*appendix()])
