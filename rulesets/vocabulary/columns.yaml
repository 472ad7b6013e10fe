# The other names that a column goes by, in English, German, French, Spanish, Italian, Dutch, Finnish
# and Danish. Case, accents, punctuation, the order of words and any word of `filler` in words.yaml do
# not matter. A result says how each header that is not a column's own name was read.
# The aliases are model-labelled. None may name only a part of its column, as claims paid, acquisition
# costs and administrative expenses do. The Spanish 'primas devengadas' are written, and not earned.
company:
  [insurer, entity, company name, undertaking, Gesellschaft, Unternehmen, Versicherer, Firma,
   Versicherungsunternehmen, société, entreprise, compagnie, assureur, entité, maatschappij,
   verzekeraar, onderneming, bedrijf, yhtiö, vakuutusyhtiö, yritys, insurance company,
   insurance undertaking, name of company, name of insurer, Versicherungsgesellschaft,
   Name des Unternehmens, entreprise d'assurance, société d'assurance, raison sociale, compañía,
   entidad, entidad aseguradora, aseguradora, empresa, sociedad, compagnia, impresa, società,
   impresa di assicurazione, selskab, forsikringsselskab, virksomhed]
line:
  [line of business, LoB, business line, class of business, class, branch, Sparte, Zweig,
   Versicherungszweig, Versicherungssparte, branche, ligne, catégorie, branchegroep, tak, vakuutuslaji,
   vakuutusluokka, laji, lines of business, class of insurance, insurance class, accounting class,
   business group, Sparten, Versicherungszweige, branches, branche d'assurance, catégorie de risques,
   ligne d'activité, ramo, ramos, línea de negocio, rami, linea di attività, verzekeringsbranche,
   vakuutusluokkaryhmä, brancher, forsikringsklasse, forsikringsbranche]
year:
  [financial year, fiscal year, accounting year, calendar year, FY, year end, date, period, Jahr,
   Geschäftsjahr, Bilanzjahr, GJ, Stichtag, Bilanzstichtag, Datum, année, exercice, an, jaar, boekjaar,
   vuosi, tilikausi, tilivuosi, reporting year, year ended, year ending, Wirtschaftsjahr, Berichtsjahr,
   Rechnungsjahr, Kalenderjahr, exercice comptable, date de clôture, año, ejercicio, anno, esercizio,
   verslagjaar, kalenderjaar, år, regnskabsår]
kind: [line kind, Art, Spartenart, nature, soort, tyyppi]

earned_premium:
  [earned premiums, premium, premiums, NEP, verdiente Beiträge, verdiente Prämien, verdiente Prämie,
   verdienter Beitrag, verdiente Nettobeiträge, verdiente Nettoprämien, Beiträge, Prämien, Prämie,
   primes acquises, prime acquise, cotisations acquises, primes, verdiende premie, verdiende premies,
   premie, premies, vakuutusmaksutuotto, vakuutusmaksutuotot, maksutuotto, maksutuotot, vakuutusmaksut,
   abgegrenzte Prämien, abgegrenzte Prämie, abgegrenzte Eigenbehaltsprämien, verdiente Nettoprämie,
   verdienter Nettobeitrag, cotisation acquise, primes acquises à l'exercice,
   primes ou cotisations acquises, primas imputadas, primas imputadas al ejercicio,
   primas periodificadas, primas ganadas, prima imputada, premi di competenza,
   premi di competenza dell'esercizio, præmieindtægter, præmieindtægt, praemieindtaegter, premi, primas,
   cotisations]
written_premium:
  [written premiums, NWP, gebuchte Beiträge, gebuchte Prämien, gebuchte Nettobeiträge, primes émises,
   cotisations émises, geboekte premie, geboekte premies, vakuutusmaksutulo, maksutulo,
   gebuchter Beitrag, gebuchte Prämie, gebuchte Nettoprämien, verrechnete Prämien, verrechnete Prämie,
   prime émise, primes ou cotisations émises, primas devengadas, primas emitidas, premi contabilizzati,
   premi emessi, geschreven premies]
gross_earned_premium:
  [gross earned premiums, GEP, verdiente Bruttobeiträge, verdiente Beiträge brutto,
   verdiente Bruttoprämien, primes acquises brutes, bruto verdiende premie, bruto verdiende premies,
   bruttomaksutuotto, verdienter Bruttobeitrag, verdiente Bruttoprämie, abgegrenzte Bruttoprämien,
   bruttopræmieindtægter]
claims:
  [claims incurred, losses incurred, losses, Schäden, Schaden, Schadenaufwand, Schadensaufwand,
   Schadenaufwendungen, Aufwendungen für Versicherungsfälle, sinistres, charge des sinistres,
   charges des sinistres, charge sinistres, schadelast, schadelasten, schade, schades, korvauskulut,
   korvauskulu, korvaukset, Aufwand für Versicherungsfälle, Schadensaufwendungen, Nettoschadenaufwand,
   charge de la sinistralité, siniestralidad, siniestralidad del ejercicio, siniestros incurridos,
   oneri relativi ai sinistri, oneri per sinistri, sinistri di competenza, geleden schaden,
   erstatningsudgifter, erstatningsudgift, sinistri, siniestros]
expenses:
  [operating expenses, costs, Kosten, Betriebskosten, Betriebsaufwendungen, Betriebsaufwand,
   Aufwendungen für den Versicherungsbetrieb, frais, frais généraux, frais d'exploitation,
   frais de gestion, bedrijfskosten, liikekulut, kulut, underwriting expenses,
   Aufwand für den Versicherungsbetrieb, Aufwendungen für Versicherungsbetrieb,
   Nettoaufwendungen für den Versicherungsbetrieb, frais d'acquisition et d'administration,
   gastos de explotación, gastos de explotación netos, spese di gestione,
   forsikringsmæssige driftsomkostninger, forsikringsmaessige driftsomkostninger, driftsomkostninger,
   spese, gastos]
gross_expenses:
  [gross operating expenses, gross costs, Bruttokosten, Kosten brutto, Bruttobetriebskosten,
   Betriebskosten brutto, Bruttobetriebsaufwendungen, Betriebsaufwendungen brutto,
   Bruttoaufwendungen für den Versicherungsbetrieb, Aufwendungen für den Versicherungsbetrieb brutto,
   frais bruts, frais généraux bruts, frais d'exploitation bruts, frais de gestion bruts,
   bruto bedrijfskosten, bruto kosten, bruttoliikekulut, bruttodriftsomkostninger]
commissions:
  [commission, Provisionen, Provision, provisie, provisies, palkkiot, comisiones, provvigioni,
   provisioner]
loss_ratio:
  [claims ratio, LR, Schadenquote, Schadensquote, ratio de sinistralité, taux de sinistralité,
   taux de sinistres, ratio sinistres à primes, S/P, ratio S/P, schaderatio, schadequote,
   schadepercentage, vahinkosuhde, Schadensatz, Nettoschadenquote, rapport sinistres à primes,
   ratio de siniestralidad, índice de siniestralidad, tasa de siniestralidad, rapporto sinistri a premi,
   rapporto sinistri premi, rapporto S/P, erstatningsprocent, skadeprocent]
cost_ratio:
  [expense ratio, Kostenquote, ratio de frais, taux de frais, ratio de coûts, kostenratio,
   kostenpercentage, liikekulusuhde, kulusuhde, Kostensatz, Betriebskostenquote, ratio de gastos,
   rapporto spese a premi, omkostningsprocent]

sum_insured:
  [Versicherungssumme, capitaux assurés, somme assurée, verzekerd bedrag, vakuutusmäärä, sums insured,
   Versicherungssummen, suma asegurada, capitales asegurados, somma assicurata, somme assicurate,
   verzekerde som, forsikringssum]
taxable_income:
  [zu versteuerndes Einkommen, bénéfice imposable, belastbaar bedrag, verotettava tulo,
   reddito imponibile, base imponible, skattepligtig indkomst]
profit_before_tax:
  [Ergebnis vor Steuern, résultat avant impôt, winst voor belasting, voitto ennen veroja,
   resultado antes de impuestos, risultato prima delle imposte, resultat før skat]
investment_gains: []
free_equity: [vrij vermogen]
free_capital: [vapaa pääoma]
premium_reserve: [Deckungsrückstellung, provision mathématique, premiereserve]
claim_count:
  [number of claims, Schadenanzahl, nombre de sinistres, aantal schaden, vahinkojen lukumäärä,
   Anzahl der Schäden, Anzahl Schäden, número de siniestros, numero dei sinistri, antal skader]
retention: [Selbstbehalt, rétention, eigen behoud, omavastuu, omapidätys]
market_loss_ratio: [Marktschadenquote, Marktschadensatz]
supplementary_calls: [Nachschüsse, Nachschuss, Nachschuß]
advance_premium: [Vorbeiträge, im voraus erhobene Beiträge]
risk_premium: [prima de riesgo, primas de riesgo]
safety_loading: [recargo de seguridad]
financial_balance: [solde financier]
insured_count: [number insured, effectif, effectif assuré]
minimum_capital_requirement: [MCR, minimum de capital requis]

# In a table of balances.
account: [Konto, compte, rekening, tili, cuenta, conto]
segment: []
layer:
  [year of addition, Zuführungsjahr, année de dotation, millésime, jaarlaag, año de dotación,
   anno di accantonamento, henlæggelsesår]
opening:
  [opening balance, Anfangsbestand, solde d'ouverture, ouverture, beginstand, beginsaldo, alkusaldo,
   brought forward, balance brought forward, balance b/f,
   beginning balance, start of year, beginning of year,
   balance start of year, balance beginning of year, Vortrag, Saldovortrag, Anfangsstand, Anfangssaldo,
   Eröffnungsbestand, Jahresanfang, Stand Jahresanfang, Stand Vorjahr, solde initial, à l'ouverture,
   solde à l'ouverture, début d'exercice, solde début d'exercice, openingssaldo, stand begin boekjaar,
   saldo inicial, saldo al inicio del ejercicio, saldo iniziale, esistenza iniziale, esistenze iniziali,
   saldo primo, primosaldo]
additions:
  [addition, allocation, allocations, transfer to, transfers to, Zuführung, Zuführungen, Zugang,
   Zugänge, Zinszuführung, Zinszuführungen, Einstellung, Einstellungen, dotation, dotations,
   dotations de l'exercice, augmentation, augmentations, toevoeging, toevoegingen, dotatie, dotaties,
   lisäys, lisäykset, dotación, dotaciones, aumentos, accantonamento, accantonamenti, incrementi,
   henlæggelse, henlæggelser, tilgang]
releases:
  [release, withdrawal, withdrawals, transfer from, transfers from, used, utilised, reversal, reversals,
   Entnahme, Entnahmen, Auflösung, Auflösungen, Abgang, Abgänge, Verbrauch, Inanspruchnahme, reprise,
   reprises, reprises de l'exercice, utilisation, utilisations, réintégration, réintégrations,
   diminution, diminutions, prélèvement, prélèvements, onttrekking, onttrekkingen, vrijval, vähennys,
   vähennykset, aplicación, aplicaciones, disminuciones, utilizzo, utilizzi, decrementi, anvendt,
   tilbageført, afgang]
closing:
  [closing balance, balance, Endbestand, Schlussbestand, Bestand, solde de clôture, clôture, solde,
   eindstand, eindsaldo, saldo, loppusaldo, carried forward, balance carried forward, ending balance,
   balance end of year, carrying amount, book value, Stand, Buchwert, Endstand, Endsaldo, Schlusssaldo,
   Stand Jahresende, solde final, à la clôture, solde à la clôture, fin d'exercice,
   solde fin d'exercice, boekwaarde, stand einde boekjaar, saldo final, saldo al cierre del ejercicio,
   saldo finale, esistenza finale, esistenze finali, saldo ultimo, ultimosaldo, balance c/f]
