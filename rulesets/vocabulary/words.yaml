# Words that the reader of tables looks for, in the languages of the shipped laws.
# They are model-labelled. Case and accents do not matter.

# A line whose name starts or ends with one of these is a total of others.
total:
  [total, totals, subtotal, sum, Gesamt, insgesamt, Summe, Gesamtsumme, Zwischensumme,
   Gesamtergebnis, Gesamtgeschäft, totaux, somme, totaal, subtotaal, eindtotaal, yhteensä, summa,
   välisumma, suma, totale, totali, ialt]
# So is one with just such a name.
all: [all, all lines, alle, alle Sparten, ensemble, toutes branches, alle branches, kaikki]

# What a title or a header says of the scale. A currency may be joined to it, as in EURk or MEUR.
"1000":
  [thousand, thousands, 000, 000s, k, Tausend, Tausenden, Tsd, TEUR, TDM, TCHF, TUSD, TDKK, tkr,
   millier, milliers, duizend, duizenden, duizendtallen, tuhatta, tuhansina, tuhat, miles, migliaia,
   tusind, tusinde, thous, ths, Tausendern, Teuro, mila, mille, millares]
"1000000":
  [million, millions, m, mm, mn, mln, Millionen, Mio, Mill, miljoen, miljoenen, milj, miljoonaa,
   miljoonina, millones, milioni, millioner]
"1000000000":
  [billion, billions, bn, bln, Milliarde, Milliarden, Mrd, milliard, milliards, Md, Mds,
   miljard, miljarden, mld, miljardia, miliardi, milliarder]

currency:
  [EUR, euro, euros, euroa, USD, US$, GBP, CHF, DEM, DM, FRF, FF, Fr, NLG, fl, FIM, mk, ECU, DKK,
   SEK, NOK, kr, JPY, ATS, ITL, ESP, BEF, LUF]
# Names and signs that stand for one currency. A name that is in none of these, such as kr, could be several.
currencies:
  - EUR euro euros euroa €
  - USD
  - GBP £
  - CHF
  - DEM DM
  - FRF FF
  - NLG fl
  - FIM mk
  - DKK
  - SEK
  - NOK
  - JPY
  - ATS
  - ITL
  - ESP
  - BEF
  - LUF

# Words of a header that do not change what it names.
filler: [in, of, the, en, de, des, du, d, x, af, i, di, del, dei]
percent: [pct, percent, percentage, Prozent, pourcentage, procent, prosenttia, porcentaje, percentuale]
# What may follow 'as %' in the header of a ratio.
of_premium:
  [as, a, premium, premiums, earned, der, vom, Beiträge, Beitrag, Prämien, verdienten, primes,
   acquises, van, premie, primas, premi]

# Before, ceded to, and after reinsurance. The first word of each list may also begin a compound.
gross:
  [brutto, bruto, gross, gross of reinsurance, before reinsurance, vor Rückversicherung, brut, brute,
   bruts, brutes, avant réassurance, brutes de réassurance, brutos, brutas, lordo, lordi, lorde]
ceded:
  [ceded, ceded reinsurance, reinsurance ceded, reinsurers' share, reinsurance share, outward reinsurance,
   Anteil der Rückversicherer, Anteil Rückversicherer, Rückversicherungsanteil, RV-Anteil, abgegeben,
   abgegebene, in Rückdeckung gegeben, zediert, cédé, cédés, cédée, cédées, cessions,
   part des réassureurs, aandeel herverzekeraars, jälleenvakuuttajien osuus, cedido, cedidas,
   reaseguro cedido, ceduti, ceduto, quote a carico dei riassicuratori]
net:
  [netto, net, net of reinsurance, after reinsurance, for own account, own account, f.e.R., feR,
   f. eig. Rechnung, für eigene Rechnung, fuer eigene Rechnung, nach Rückversicherung, nette, nets,
   nettes, net de réassurance, nets de réassurance, nette de réassurance, nettes de réassurance,
   eigen rekening, voor eigen rekening, omalla vastuulla, neto, neta, netos, netas, neto de reaseguro,
   neta de reaseguro, netos de reaseguro, netas de reaseguro, netti, al netto della riassicurazione,
   al netto delle cessioni in riassicurazione, for egen regning, retained, Eigenbehalt, conservé,
   conservés, conservées, conservato, conservati, retenido, retenidas]
# As the whole name of a block, these mean gross and net too.
direct: [lavoro diretto, diretto, seguro directo, directo]
retained: [retention, Selbstbehalt, rétention, conservation, eigen behoud, retención]
# Beside a gross block, a block of this name is the ceded one. Elsewhere it may be a line.
reinsurance:
  [reinsurance, Rückversicherung, RV, réassurance, herverzekering, jälleenvakuutus, reaseguro,
   riassicurazione, genforsikring]
business: [business, figures, Geschäft, Rechnung, Zahlen, affaires]

# A row whose name starts with one of these is within another row.
of_which:
  [of which, thereof, whereof, o/w, including, incl, davon, darunter, hiervon, dav, dar, dont, waarvan,
   josta, joista, de los cuales, de las cuales, del cual, di cui, heraf]
# A label with a word that ends in one of these follows from other rows.
derived:
  [result, ratio, margin, balance, profit, Ergebnis, Quote, Saldo, résultat, solde, taux, resultaat,
   tulos, suhde, resultado, risultato]

# A header with a word that contains one of these may be a part of premium, claims or expenses,
related:
  [premi, prime, prima, Prämie, Beitr, cotisation, claim, loss, Schaden, Schäden, schade, sinistr,
   siniestr, recover, recours, Regress, salvage, expense, cost, Kosten, Aufwand, Aufwend, frais, gasto,
   spese]
# unless it has one of these, which make it a count, a stock or a figure of another kind.
unrelated:
  [number, count, Anzahl, zahl, Stück, nombre, aantal, número, numero, reserve, Rückstellung, provision,
   outstanding, unearned, paid, average, mean, Durchschnitt, moyen]
# Names of the expenses that often leave out the commissions.
overheads: [frais généraux, frais de gestion]

# Headers of the columns that say what a row's figures are.
item:
  [item, items, line item, measure, metric, indicator, variable, Position, Posten, Kennzahl, Größe,
   Merkmal, Bezeichnung, poste, rubrique, libellé, indicateur, post, omschrijving, erä, concepto,
   partida, voce]
value:
  [value, values, amount, amounts, figure, Wert, Werte, Betrag, Beträge, valeur, montant, montants,
   waarde, bedrag, arvo, valor, importe, valore, importo, værdi, beløb]
unit:
  [unit, units, unit of measure, currency, Einheit, Maßeinheit, Währung, unité, devise, eenheid,
   yksikkö, unidad, unità, enhed]
scale: [scale, multiplier, Skala, Faktor, échelle]
basis: [basis, gross/net, Brutto/Netto, brut/net, bruto/netto, B/N, G/N]
mark: [scenario, Szenario, scénario, escenario, Datenart, Wertart, Ist/Plan, Plan/Ist, actual/plan]
month: [month, months, m, Monat, Monate, mois, maand, kuukausi, mes, mese, måned]
quarter: [quarter, q, qtr, t, Quartal, trimestre, trim, kwartaal, kw, neljännes, kvartal]
half: [half, h, hy, s, Halbjahr, HJ, semestre, halfjaar]
# A footnote with one of these may say that its year is not a whole one.
interim:
  [interim, YTD, short, partial, Rumpfjahr, Rumpfgeschäftsjahr, unterjährig, Zwischenabschluss, partiel,
   intermédiaire, tussentijds, parcial, parziale]
# A table with such a column is a claims triangle.
development:
  [development, development year, development lag, development period, development month, dev,
   dev year, lag, delay, valuation year, evaluation year, Abwicklungsjahr, Entwicklungsjahr,
   Abwicklungsperiode, année de développement, développement, ontwikkelingsjaar, año de desarrollo,
   anno di sviluppo]

# Words of a header that holds a balance if it has a date, or if a title has one.
amount:
  [amount, reserve, reserves, provision, provisions, equalisation, equalization, Betrag, Rückstellung,
   Rueckstellung, Rückstellungen, Schwankungsrückstellung, Schwankungsrueckstellung, montant, réserve,
   égalisation, bedrag, voorziening, egalisatiereserve, egalisatievoorziening, määrä, tasoitusmäärä]
# Small words between such a word, or a balance, and its date.
as_at: [al, as, at, "on", per, am, zum, der, zur, au, le, pour, op, van]

# What may stand beside a year, and leaves it that year.
year:
  [FY, CY, GJ, WJ, year, Jahr, Geschäftsjahr, Bilanzjahr, Kalenderjahr, exercice, année, boekjaar, jaar,
   vuosi, tilikausi, ejercicio, año, esercizio, anno, år, regnskabsår]
period: [financial, fiscal, calendar, ended, ending, as, at, per, zum, vom, from, du, van, del, dal]
date: [date, Datum, Stichtag, Bilanzstichtag, Stand, fecha, data]
until: [to, until, through, bis, au, à, tot, t, m, al, a, til]
# Marks on a year whose figures are those of the books, and on one whose figures are not.
actual:
  [a, r, actual, actuals, audited, unaudited, final, reported, original, published, provisional,
   preliminary, prelim, restated, revised, adjusted, corrected, old, new, Ist, geprüft, endgültig,
   vorläufig, vorl, berichtet, angepasst, berichtigt, korrigiert, alt, neu, réel, réalisé, publié,
   définitif, provisoire, retraité, révisé, corrigé, werkelijk, voorlopig, herzien, alustava,
   oikaistu, real, reexpresado, provvisorio, rettificato, riesposto, foreløbig]
plan:
  [b, e, f, p, plan, planned, budget, forecast, fc, estimate, estimated, est, projected, projection,
   target, outlook, Planung, Soll, Prognose, Hochrechnung, HR, Schätzung, geschätzt, Vorschau,
   prévision, prévisions, prévisionnel, prévu, estimé, begroting, ennuste, budjetti, presupuesto,
   previsione, preventivo]

"yes": ["yes", "true", "1", x, ja, wahr, oui, vrai, waar, kyllä, tosi]
"no": ["no", "false", "0", nein, falsch, non, faux, nee, onwaar, ei, epätosi]

# The months, from January on, besides their English names. Each may be cut to three letters or more.
months:
  - Januar Jänner janvier januari tammikuu tammikuuta enero gennaio
  - Februar février februari helmikuu helmikuuta febrero febbraio
  - März Maerz Mrz mars maart mrt maaliskuu maaliskuuta marzo marts
  - avril huhtikuu huhtikuuta abril aprile
  - Mai mei toukokuu toukokuuta mayo maggio maj
  - Juni juin kesäkuu kesäkuuta junio giugno
  - Juli juillet heinäkuu heinäkuuta julio luglio
  - août augustus elokuu elokuuta agosto
  - septembre syyskuu syyskuuta septiembre settembre
  - Oktober octobre lokakuu lokakuuta octubre ottobre
  - novembre marraskuu marraskuuta noviembre
  - Dezember décembre joulukuu joulukuuta diciembre dicembre
