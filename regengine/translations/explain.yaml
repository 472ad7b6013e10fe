# The phrases of reasons, readings and charts. The translations are model-made.
"No reserve is required: {causes}.":
  de: "Eine Rückstellung ist nicht zu bilden: {causes}."
  fr: "Aucune provision n'est requise : {causes}."
"Nothing is added: {causes}.":
  de: "Es wird nichts zugeführt: {causes}."
  fr: "Aucune dotation n'est faite : {causes}."
"further tests: {count}": {de: "weitere Prüfungen: {count}", fr: "autres conditions : {count}"}
"with next year's figures, {fact}":
  de: "mit den Zahlen des Folgejahres gilt: {fact}"
  fr: "avec les chiffres de l'exercice suivant, {fact}"
"in {year}, {fact}": {de: "für {year} gilt: {fact}", fr: "en {year}, {fact}"}
"for {segments}, {fact}": {de: "für {segments} gilt: {fact}", fr: "pour {segments}, {fact}"}
"in every year of {years}, {fact}":
  de: "für jedes der Jahre {years} gilt: {fact}"
  fr: "pour chacun des exercices {years}, {fact}"
"{fact} (closest: {left} against {right}, {where})":
  de: "{fact} (am nächsten: {left} gegenüber {right}, {where})"
  fr: "{fact} (au plus près : {left} contre {right}, {where})"
"there is no case to test for '{test}'":
  de: "für „{test}“ gibt es keinen Fall zu prüfen"
  fr: "il n'y a aucun cas à examiner pour « {test} »"
"the table gives {name}": {de: "die Tabelle enthält {name}", fr: "le tableau indique {name}"}
"the table gives no {name}":
  de: "in der Tabelle fehlt {name}"
  fr: "le tableau n'indique pas {name}"
"the table has too few years for {figure}":
  de: "die Tabelle hat zu wenige Jahre für {figure}"
  fr: "le tableau compte trop peu d'exercices pour {figure}"
"'{test}' applies": {de: "„{test}“ trifft zu", fr: "« {test} » s'applique"}
"'{test}' does not apply": {de: "„{test}“ trifft nicht zu", fr: "« {test} » ne s'applique pas"}
"the {name}": {de: "{name}", fr: "{name}"}
"{left} is below {right}": {de: "{left} liegt unter {right}", fr: "{left} n'atteint pas {right}"}
"{left} is not above {right}":
  de: "{left} liegt nicht über {right}"
  fr: "{left} ne dépasse pas {right}"
"{left} is above {right}": {de: "{left} liegt über {right}", fr: "{left} dépasse {right}"}
"{left} is not below {right}": {de: "{left} liegt nicht unter {right}", fr: "{left} atteint {right}"}
"{left} is {right}": {de: "{left} ist {right}", fr: "{left} est {right}"}
"{left} is not {right}": {de: "{left} ist nicht {right}", fr: "{left} n'est pas {right}"}

"yes": {de: ja, fr: oui}
"no": {de: nein, fr: non}
"{first} and {second}": {de: "{first} und {second}", fr: "{first} et {second}"}
"{first} or {second}": {de: "{first} oder {second}", fr: "{first} ou {second}"}
"not {test}": {de: "nicht {test}", fr: "non {test}"}
"({then} if {test}, else {other})":
  de: "({then}, wenn {test}, sonst {other})"
  fr: "({then} si {test}, sinon {other})"
"{statistic} of {figure} over {over}":
  de: "{statistic} von {figure} über {over}"
  fr: "{statistic} de {figure} sur {over}"
"{figure} where {test}": {de: "{figure}, soweit {test}", fr: "{figure} lorsque {test}"}
"last year's {figure}": {de: "{figure} des Vorjahres", fr: "{figure} de l'exercice précédent"}
mean: {de: Mittelwert, fr: moyenne}
sum: {de: Summe, fr: somme}
standard deviation: {de: Standardabweichung, fr: écart type}
number of cases: {de: Anzahl der Fälle, fr: nombre de cas}
opening balance: {de: Anfangsbestand, fr: solde d'ouverture}
closing balance: {de: Endbestand, fr: solde de clôture}
balance: {de: Bestand, fr: solde}
maximum: {de: Höchstbetrag, fr: plafond}

"With {setting}, the reserve of {year} cannot be computed for the same accounts.":
  de: "Mit {setting} lässt sich die Rückstellung {year} nicht für dieselben Konten berechnen."
  fr: "Avec {setting}, la provision de {year} ne peut pas être calculée pour les mêmes comptes."
"With {setting}, the total of {year} is the same, but other figures differ.":
  de: "Mit {setting} ist die Rückstellung Ende {year} insgesamt gleich, aber andere Zahlen weichen ab."
  fr: "Avec {setting}, le total de la provision fin {year} est le même, mais d'autres chiffres diffèrent."
"With {setting}, the reserve closes {year} at {reserve} ({difference}).":
  de: "Mit {setting} beträgt die Rückstellung Ende {year} {reserve} ({difference})."
  fr: "Avec {setting}, la provision s'élève fin {year} à {reserve} ({difference})."

"The movement of the reserve in {year}":
  de: "Die Entwicklung der Rückstellung im Jahr {year}"
  fr: "Les mouvements de la provision en {year}"
"{title} (only the part that could be computed)":
  de: "{title} (nur der berechenbare Teil)"
  fr: "{title} (seule la partie calculable)"
thousands: {de: Tausend, fr: milliers}
millions: {de: Millionen, fr: millions}
billions: {de: Milliarden, fr: milliards}
