# Words that the reader of tables looks for, in English, German, French, Dutch and Finnish.
# They are model-labelled. Case and accents do not matter.

# A line whose name starts or ends with one of these is a total of others.
total:
  [total, totals, subtotal, sum, Gesamt, insgesamt, Summe, Gesamtsumme, Zwischensumme,
   Gesamtergebnis, Gesamtgeschäft, totaux, somme, totaal, subtotaal, eindtotaal, yhteensä, summa,
   välisumma]
# So is one with just such a name.
all: [all, all lines, alle, alle Sparten, ensemble, toutes branches, alle branches, kaikki]

# What a title or a header says of the scale.
"1000":
  [thousand, thousands, 000, 000s, k, Tausend, Tsd, TEUR, TDM, TCHF, TUSD, KEUR, KUSD, millier,
   milliers, duizend, duizenden, duizendtallen, tuhatta, tuhansina, tuhat]
"1000000":
  [million, millions, m, mn, mln, Millionen, Mio, MEUR, MUSD, miljoen, miljoenen, milj, miljoonaa,
   miljoonina]

currency:
  [EUR, euro, euros, euroa, USD, US$, GBP, CHF, DEM, DM, FRF, FF, Fr, NLG, fl, FIM, mk, ECU, DKK,
   SEK, NOK, kr, JPY]

# Words of a header that do not change what it names.
filler: [in, of, the, net, netto, nette, nettes, en, de, des, d, x, pct, percent, Prozent]

# Words of a header that holds a balance if it has a date, or if a title has one.
amount:
  [amount, reserve, reserves, provision, provisions, equalisation, equalization, Betrag, Rückstellung,
   Rueckstellung, Rückstellungen, Schwankungsrückstellung, Schwankungsrueckstellung, montant, réserve,
   égalisation, bedrag, voorziening, egalisatiereserve, egalisatievoorziening, määrä, tasoitusmäärä]
# Small words between such a word, or a balance, and its date.
as_at: [as, at, "on", per, am, zum, der, zur, au, le, pour, op, van]

# What may stand before a year.
year: [FY, CY, GJ, year, Jahr, exercice, boekjaar]

"yes": ["yes", "true", "1", x, ja, wahr, oui, vrai, waar, kyllä, tosi]
"no": ["no", "false", "0", nein, falsch, non, faux, nee, onwaar, ei, epätosi]

# Besides the English months, in a year-end date.
december: [Dez, Dezember, joulukuuta, joulukuu]
