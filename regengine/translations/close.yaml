# The phrases of a close, and of the frame of a page. The translations are model-made.

# The conclusion
"Close of {year} under {rules}": {de: "Abschluss {year} nach {rules}", fr: "Clôture {year} selon {rules}"}
"{count} companies": {de: "{count} Unternehmen", fr: "{count} entreprises"}
No reserve is computed.: {de: Es wurde keine Rückstellung berechnet., fr: Aucune provision n'est calculée.}
"The reserve closes {year} at {closing}, against {opening} a year before.":
  de: "Ende {year} beträgt die Rückstellung {closing} (Vorjahr: {opening})."
  fr: "La provision s'élève à {closing} fin {year}, contre {opening} un an plus tôt."
"The part of the reserve that could be computed closes {year} at {closing}.":
  de: "Ende {year} beträgt der Teil der Rückstellung, der berechnet werden konnte, {closing}."
  fr: "La partie de la provision qui a pu être calculée s'élève à {closing} fin {year}."
"This lowers the result by {amount}.":
  de: "Das mindert das Ergebnis um {amount}."
  fr: "Le résultat diminue de {amount}."
"This raises the result by {amount}.":
  de: "Das erhöht das Ergebnis um {amount}."
  fr: "Le résultat augmente de {amount}."
The result does not change.: {de: Das Ergebnis ändert sich nicht., fr: Le résultat ne change pas.}
The close is not complete.: {de: Der Abschluss ist unvollständig., fr: La clôture est incomplète.}
"Not computed: {names}.": {de: "Nicht berechnet: {names}.", fr: "Non calculé : {names}."}
"Findings to settle before booking: {count}.":
  de: "Vor der Buchung zu klärende Feststellungen: {count}."
  fr: "Constats à régler avant la comptabilisation : {count}."
"Some balances are not certain: the opening does not show all they need.":
  de: "Einige Bestände sind unsicher: Der Anfangsbestand enthält nicht alle nötigen Angaben."
  fr: "Certains soldes sont incertains : l'ouverture ne donne pas tous les éléments nécessaires."
A notice puts these figures in doubt. Read it first.:
  de: Ein Hinweis stellt diese Zahlen in Frage. Bitte lesen Sie ihn zuerst.
  fr: Une remarque met ces chiffres en doute. Lisez-la d'abord.

# The movements
Movements: {de: Bewegungen, fr: Mouvements}
company: {de: Unternehmen, fr: entreprise}
reserve: {de: Rückstellung, fr: provision}
"end of {year}": {de: "Ende {year}", fr: "fin {year}"}
movement: {de: Veränderung, fr: variation}
maximum: {de: Höchstbetrag, fr: plafond}
article: {de: Vorschrift, fr: article}
total: {de: Summe, fr: total}
total (partial): {de: Summe (unvollständig), fr: total (partiel)}
partial: {de: unvollständig, fr: partiel}
not computed: {de: nicht berechnet, fr: non calculé}
"of which {name}": {de: "davon {name}", fr: "dont {name}"}
another insurer: {de: anderer Versicherer, fr: autre assureur}
No line of the table has an account under this rule set.:
  de: Nach diesem Regelwerk hat kein Zweig der Tabelle eine Rückstellung.
  fr: Aucune branche du tableau n'a de provision selon ces règles.
"{name} is not certain: it closes between {lowest} and {highest}.":
  de: "{name} ist unsicher: Der Endbestand liegt zwischen {lowest} und {highest}."
  fr: "{name} : le solde de clôture est incertain, entre {lowest} et {highest}."

# The entries
Booking entries: {de: Buchungssätze, fr: Écritures comptables}
ledger account: {de: Konto, fr: compte}
debit: {de: Soll, fr: débit}
credit: {de: Haben, fr: crédit}
amount: {de: Betrag, fr: montant}
booking text: {de: Buchungstext, fr: libellé}
debit account: {de: Sollkonto, fr: compte débité}
credit account: {de: Habenkonto, fr: compte crédité}
debit account number: {de: Sollkontonummer, fr: numéro du compte débité}
credit account number: {de: Habenkontonummer, fr: numéro du compte crédité}
line or class: {de: Zweig oder Gruppe, fr: branche ou catégorie}
"{giver} to {receiver}": {de: "{giver} auf {receiver}", fr: "{giver} vers {receiver}"}
Expense from additions to reserves: {de: Aufwand aus Zuführungen, fr: Dotations aux provisions}
Income from releases of reserves: {de: Ertrag aus Entnahmen, fr: Reprises sur provisions}
Clearing account for portfolio transfers:
  de: Verrechnungskonto Bestandsübertragung
  fr: Compte de liaison des transferts de portefeuille
There is nothing to book.: {de: Es ist nichts zu buchen., fr: Il n'y a aucune écriture à passer.}
There is nothing to book for the part that could be computed.:
  de: Für den Teil, der berechnet werden konnte, ist nichts zu buchen.
  fr: Il n'y a aucune écriture à passer pour la partie qui a pu être calculée.

# The schedule
Schedule for the notes: {de: Rückstellungsspiegel für den Anhang, fr: Tableau des provisions pour l'annexe}
opening: {de: Anfangsbestand, fr: ouverture}
additions: {de: Zuführungen, fr: dotations}
releases: {de: Entnahmen, fr: reprises}
transfers: {de: Umbuchungen, fr: transferts}
closing: {de: Endbestand, fr: clôture}
"The opening does not show the movements of {year}.":
  de: "Die Bewegungen des Jahres {year} gehen aus dem Anfangsbestand nicht hervor."
  fr: "Les soldes d'ouverture ne donnent pas les mouvements de {year}."
"The releases of {year} follow from the booked balances and additions.":
  de: "Die Entnahmen {year} ergeben sich aus den gebuchten Beständen und Zuführungen."
  fr: "Les reprises de {year} se déduisent des soldes et des dotations comptabilisés."

# The frame of a page
Assumptions: {de: Annahmen (auf Englisch), fr: Hypothèses (en anglais)}
Notices: {de: Hinweise (auf Englisch), fr: Remarques (en anglais)}
What needs attention: {de: Zu beachten (auf Englisch), fr: Points d'attention (en anglais)}
limit: {de: Grenze, fr: limite}
Explain: {de: Erläutern, fr: Expliquer}
Select a row for its postings, formulas and articles, down to the input cells.:
  de: Ein Klick auf eine Zeile zeigt ihre Buchungen, Formeln und Vorschriften bis zu den Eingaben.
  fr: Cliquez sur une ligne pour voir ses mouvements, formules et articles, jusqu'aux données saisies.
For the explanation of each figure, make a report of this company alone.:
  de: Für die Erläuterung jeder Zahl erstellen Sie einen Bericht nur für dieses Unternehmen.
  fr: Pour l'explication de chaque chiffre, établissez un rapport pour cette seule entreprise.
"Computed by regengine {version}. Its rule files have not been reviewed by a lawyer or an actuary.":
  de: "Berechnet mit regengine {version}. Die Regeldateien wurden weder juristisch noch aktuariell geprüft. Die Übersetzung stammt von einem Sprachmodell."
  fr: "Calculé par regengine {version}. Ses fichiers de règles n'ont été revus ni par un juriste ni par un actuaire. La traduction provient d'un modèle de langage."
