# The phrases of the working paper. The translations are model-made.
year: {de: Jahr, fr: exercice}
"Page {page} of {pages}": {de: "Seite {page} von {pages}", fr: "Page {page} sur {pages}"}

Summary: {de: Übersicht, fr: Synthèse}
Roll-forward: {de: Entwicklung, fr: Mouvements}
Parameters: {de: Parameter, fr: Paramètres}
Inputs: {de: Eingaben, fr: Données}

"Working paper {years}": {de: "Arbeitspapier {years}", fr: "Dossier de travail {years}"}
Every figure agrees with the engine's.:
  de: Alle Zahlen stimmen mit denen des Programms überein.
  fr: Tous les chiffres concordent avec ceux du programme.
"CHANGED: the figures differ from the engine's. The check columns show where.":
  de: "GEÄNDERT: Die Zahlen weichen vom Programm ab. Die Spalten „Abgleich“ zeigen, wo."
  fr: "MODIFIÉ : les chiffres diffèrent de ceux du programme. Voir les colonnes « contrôle »."
"NOT COMPLETE: a part could not be computed. The rest agrees with the engine's figures.":
  de: "UNVOLLSTÄNDIG: Ein Teil ließ sich nicht berechnen. Der Rest stimmt mit dem Programm überein."
  fr: "INCOMPLET : une partie n'a pas pu être calculée. Le reste concorde avec le programme."
"DO NOT USE: the formulas cannot follow a change that was made. See the checks below.":
  de: "NICHT VERWENDEN: Die Formeln können einer Änderung nicht folgen. Siehe den Abgleich unten."
  fr: "NE PAS UTILISER : les formules ne peuvent pas suivre une modification. Voir les contrôles."
Parameters and opening balances are numbers:
  de: Parameter und Anfangsbestände sind Zahlen
  fr: Paramètres et soldes d'ouverture numériques
"Inputs are numbers, and in their rows":
  de: Eingaben sind Zahlen und stehen in ihren Zeilen
  fr: Données numériques et à leur place
Input checks: {de: Prüfung der Eingaben, fr: Contrôle des données}
Balances that are not certain: {de: "Bestände, die nicht feststehen", fr: Soldes incertains}
Comparison with the engine's figures:
  de: Abgleich mit den Zahlen des Programms
  fr: Comparaison avec les chiffres du programme
Parameters and opening balances: {de: Parameter und Anfangsbestände, fr: Paramètres et soldes d'ouverture}
Parameters that are not live: {de: Feste Parameter, fr: Paramètres figés}
Sign-off: {de: Freigabe, fr: Visa}
"Prepared by (name, date, signature)":
  de: "Erstellt (Name, Datum, Unterschrift)"
  fr: "Établi par (nom, date, signature)"
"Checked by (name, date, signature)":
  de: "Geprüft (Name, Datum, Unterschrift)"
  fr: "Vérifié par (nom, date, signature)"
How to read this paper: {de: Hinweise zum Arbeitspapier, fr: Mode de lecture}
"Yellow cells are inputs. Change one, and every figure that rests on it follows.":
  de: "Gelbe Zellen sind Eingaben. Wird eine geändert, so folgen alle Zahlen, die auf ihr beruhen."
  fr: "Les cellules jaunes sont des données. Si l'une change, tous les chiffres qui en dépendent suivent."
? >-
  Not live are the lines, their kinds and the years, the grey parameters, the bounds of bands, transfers'
  partners, and all texts. To change them, make a new paper.
:
  de: >-
    Fest sind die Zweige, ihre Art und die Jahre, die grauen Parameter, die Grenzen von Staffeln, die
    Partner von Übertragungen und alle Texte. Um sie zu ändern, ist ein neues Arbeitspapier zu erstellen.
  fr: >-
    Sont figés les branches, leur nature et les exercices, les paramètres en gris, les bornes des
    tranches, les partenaires des transferts et tous les textes. Pour les modifier, il faut établir un
    nouveau dossier.
? >-
  A dash marks a year that does not count, and “{none}” a figure that does not exist and is not needed. An
  error means that the changed figures cannot be computed.
:
  de: >-
    Ein Strich steht für ein Jahr, das nicht zählt, und „{none}“ für eine Zahl, die es nicht gibt und die
    nicht gebraucht wird. Ein Fehlerwert bedeutet, dass sich mit den geänderten Zahlen nicht rechnen
    lässt.
  fr: >-
    Un tiret signale un exercice qui ne compte pas, et « {none} » un chiffre qui n'existe pas et n'est pas
    nécessaire. Une erreur signifie que le calcul est impossible avec les chiffres modifiés.
"An amount agrees if it is within {tolerance} of the engine's. A row of a table is compared by its sum.":
  de: >-
    Ein Betrag stimmt überein, wenn er höchstens um {tolerance} von dem des Programms abweicht. Die Zeile
    einer Tabelle wird über ihre Summe abgeglichen.
  fr: >-
    Un montant concorde s'il s'écarte d'au plus {tolerance} de celui du programme. Une ligne de tableau
    est comparée par sa somme.
"Postings and maximums are rounded to {step}.":
  de: "Buchungen und Höchstbeträge werden auf {step} gerundet."
  fr: "Les écritures et les plafonds sont arrondis à {step}."
Origin: {de: Herkunft, fr: Origine}

account: {de: Konto, fr: compte}
segment: {de: Zweig oder Gruppe, fr: branche ou catégorie}
line: {de: Zweig, fr: branche}
kind: {de: Art, fr: nature}
source: {de: Quelle, fr: source}
parameter: {de: Parameter, fr: paramètre}
for: {de: für, fr: pour}
from: {de: ab, fr: dès}
remark: {de: Anmerkung, fr: remarque}
name in the rule file: {de: Name in der Regeldatei, fr: nom dans le fichier de règles}
all others: {de: alle übrigen, fr: tous les autres}
"from {bound}": {de: "ab {bound}", fr: "à partir de {bound}"}
"above {bound}": {de: "über {bound}", fr: "au-delà de {bound}"}
Parameters that can be changed here:
  de: "Parameter, die hier geändert werden können"
  fr: Paramètres modifiables ici
Opening balances: {de: Anfangsbestände, fr: Soldes d'ouverture}
"Not live: these shape the formulas. To change one, make a new paper.":
  de: "Fest: Diese Werte bestimmen den Aufbau der Formeln. Eine Änderung erfordert ein neues Arbeitspapier."
  fr: "Figés : ces valeurs déterminent les formules. Pour en changer une, il faut établir un nouveau dossier."
rests on a reading of the law: {de: beruht auf einer Auslegung, fr: repose sur une interprétation}
not verified: {de: nicht nachgeprüft, fr: non vérifié}

Figures by year: {de: Zahlen nach Jahren, fr: Chiffres par exercice}
"Figures by year, under the law from {year}":
  de: "Zahlen nach Jahren, nach dem Recht ab {year}"
  fr: "Chiffres par exercice, selon le droit applicable dès {year}"
"Calculation for {year}": {de: "Berechnung für {year}", fr: "Calcul pour {year}"}
Figures of the year: {de: Zahlen des Jahres, fr: Chiffres de l'exercice}
Statistics: {de: Kennzahlen, fr: Statistiques}
Tests: {de: Voraussetzungen, fr: Conditions}
Amounts: {de: Beträge, fr: Montants}
Steps: {de: Zuführungen und Entnahmen, fr: Dotations et reprises}
Result: {de: Ergebnis, fr: Résultat du calcul}
Requirements: {de: Anforderungen, fr: Exigences}
"Next year, on this year's figures":
  de: "Vorschau auf das Folgejahr, mit den Zahlen dieses Jahres"
  fr: "Exercice suivant, sur les chiffres de cet exercice"
value: {de: Wert, fr: valeur}
how it is computed: {de: Berechnung, fr: mode de calcul}
engine: {de: Programm, fr: programme}
"engine: checksum": {de: "Programm: Kontrollsumme", fr: "programme : somme de contrôle"}
check: {de: Abgleich, fr: contrôle}
whole sheet: {de: ganzes Blatt, fr: toute la feuille}
differs: {de: weicht ab, fr: écart}
n/a: {de: entfällt, fr: sans objet}
not live: {de: fest, fr: figé}
not known: {de: unbekannt, fr: inconnu}
layers: {de: Bestand nach Zuführungsjahren, fr: dotations par exercice}
added in: {de: zugeführt, fr: doté en}
due in: {de: fällig, fr: échéance}
"{year} and earlier": {de: "{year} und früher", fr: "{year} et avant"}

"counts in: {window}": {de: "zählt in: {window}", fr: "compte dans : {window}"}
"usable years in: {window}": {de: "verwendbare Jahre in: {window}", fr: "exercices retenus dans : {window}"}
"at least {count} are needed": {de: "nötig sind mindestens {count}", fr: "il en faut au moins {count}"}
"{figure}, where it counts": {de: "{figure}, soweit das Jahr zählt", fr: "{figure}, si l'exercice compte"}
first year in which the test held:
  de: "erstes Jahr, in dem die Bedingung galt"
  fr: premier exercice où la condition est remplie
"part of: {figure}": {de: "Teil von: {figure}", fr: "élément de : {figure}"}
"in the row of {year}: {rule}": {de: "in der Zeile {year}: {rule}", fr: "à la ligne {year} : {rule}"}
as at the end of last year: {de: Stand am Ende des Vorjahres, fr: solde à la fin de l'exercice précédent}
"the opening, with the movements in its row":
  de: "Anfangsbestand, fortgeschrieben um die Bewegungen seiner Zeile"
  fr: "ouverture, ajustée des mouvements de la ligne"
"the amount of this step, taken from the oldest layers first":
  de: "Betrag dieser Buchung, den ältesten Zuführungen zuerst entnommen"
  fr: "montant de cette écriture, imputé d'abord sur les dotations les plus anciennes"
"interim figure for: {figure}": {de: "Zwischenwert zu: {figure}", fr: "valeur intermédiaire pour : {figure}"}
Poisson mean: {de: Poisson-Erwartungswert, fr: moyenne de Poisson}
first count to try: {de: erste geprüfte Anzahl, fr: premier nombre essayé}
count found: {de: gefundene Anzahl, fr: nombre trouvé}
Poisson quantile: {de: Poisson-Quantil, fr: quantile de Poisson}
the most that may be posted: {de: höchstens zu buchen, fr: montant maximal à comptabiliser}
the least that must be posted: {de: mindestens zu buchen, fr: montant minimal à comptabiliser}
amount to spread: {de: zu verteilender Betrag, fr: montant à étaler}
new instalments: {de: neue Raten, fr: nouvelles fractions}
due this year: {de: in diesem Jahr fällig, fr: échu dans l'exercice}
"lapsed after: {step}": {de: "entfallen nach: {step}", fr: "caduc après : {step}"}
not covered by the opening balance:
  de: vom Anfangsbestand nicht gedeckt
  fr: non couvert par le solde d'ouverture
first instalment: {de: erste Rate, fr: première fraction}
"balance after {step}": {de: "Bestand nach: {step}", fr: "solde après : {step}"}

from the inputs: {de: aus dem Blatt Eingaben, fr: repris de la feuille Données}
from the opening balances:
  de: aus den Anfangsbeständen im Blatt Parameter
  fr: repris des soldes d'ouverture de la feuille Paramètres
"the least of ({all})": {de: "Minimum aus ({all})", fr: "minimum de ({all})"}
"the greatest of ({all})": {de: "Maximum aus ({all})", fr: "maximum de ({all})"}
"sum of ({all})": {de: "Summe ({all})", fr: "somme de ({all})"}
"mean of ({all})": {de: "Mittelwert ({all})", fr: "moyenne de ({all})"}
"standard deviation with divisor n − 1 of ({all})":
  de: "Standardabweichung mit Nenner n − 1 ({all})"
  fr: "écart type, diviseur n − 1, de ({all})"
"standard deviation with divisor n of ({all})":
  de: "Standardabweichung mit Nenner n ({all})"
  fr: "écart type, diviseur n, de ({all})"
"at least once yes in ({all})":
  de: "mindestens einmal ja in ({all})"
  fr: "au moins une fois oui dans ({all})"
"always yes in ({all})": {de: "stets ja in ({all})", fr: "toujours oui dans ({all})"}
"number of yes in ({all})": {de: "Anzahl der ja in ({all})", fr: "nombre de oui dans ({all})"}
"absolute value of ({all})": {de: "Absolutbetrag ({all})", fr: "valeur absolue de ({all})"}
"square root of ({all})": {de: "Wurzel aus ({all})", fr: "racine carrée de ({all})"}
"not ({all})": {de: "nicht ({all})", fr: "non ({all})"}
"({0} rounded to a multiple of {1})":
  de: "({0}, gerundet auf ein Vielfaches von {1})"
  fr: "({0}, arrondi à un multiple de {1})"
"({0} rounded up to a multiple of {1})":
  de: "({0}, aufgerundet auf ein Vielfaches von {1})"
  fr: "({0}, arrondi au multiple supérieur de {1})"
"({0} rounded down to a multiple of {1})":
  de: "({0}, abgerundet auf ein Vielfaches von {1})"
  fr: "({0}, arrondi au multiple inférieur de {1})"
"{0} is entered": {de: "{0} ist eingetragen", fr: "{0} est renseigné"}
"there are enough years for {0}": {de: "es gibt genug Jahre für {0}", fr: "il y a assez d'exercices pour {0}"}
"two below the normal estimate of the quantile at {1}":
  de: "Normalnäherung des Quantils zu {1}, abzüglich zwei"
  fr: "approximation normale du quantile à {1}, moins deux"
"the first count from {0} on that reaches {2}":
  de: "die erste Anzahl ab {0}, die {2} erreicht"
  fr: "le premier nombre à partir de {0} qui atteint {2}"
"{0}, if it is the least count that reaches {2}":
  de: "{0}, sofern es die kleinste Anzahl ist, die {2} erreicht"
  fr: "{0}, s'il est le plus petit nombre qui atteint {2}"
left out: {de: bleibt außer Ansatz, fr: non retenu}
"IF {test}: {then}; ELSE {other}":
  de: "WENN {test}: {then}; SONST {other}"
  fr: "SI {test} : {then} ; SINON {other}"
"{then}, provided that {test}": {de: "{then}; Voraussetzung: {test}", fr: "{then}, à condition que {test}"}
"as entered, or else {other}": {de: "wie eingetragen, sonst {other}", fr: "tel que renseigné, sinon {other}"}
no figure: {de: kein Wert, fr: pas de valeur}
AND: {de: UND, fr: ET}
OR: {de: ODER, fr: OU}
Amounts that are not exact: {de: "Beträge, die nicht genau sind", fr: Montants qui ne sont pas exacts}
"A spreadsheet keeps only 15 digits, so some amounts in this paper have lost their cents. Book the exact amounts, which the result has as CSV or JSON.":
  de: "Eine Tabellenkalkulation speichert nur 15 Stellen. Einige Beträge in diesem Arbeitspapier sind daher nicht auf den Cent genau. Buchen Sie die genauen Beträge aus dem Ergebnis als CSV oder JSON."
  fr: "Un tableur ne garde que 15 chiffres. Certains montants de ce document ne sont donc pas exacts au centime. Comptabilisez les montants exacts du résultat en CSV ou en JSON."
