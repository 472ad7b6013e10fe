# The names of lines beyond those of kinds.yaml, in English, German, French, Spanish, Italian, Dutch,
# Finnish and Danish. Case, accents, spaces and punctuation do not matter. The lists are model-labelled.
# Unlike the names of kinds.yaml, a rule file may take any of these for a kind of its own.

# Words for "insurance" and "line", which may stand before or after a name.
around:
  [insurance, insurances, ins, cover, business, line, class, risk, risks, Versicherung, Versicherungen,
   Vers, Sparte, Zweig, Versicherungszweig, Geschäft, assurance, assurances, ass, assur, branche, risque,
   risques, garantie, seguro, seguros, ramo, ramos, riesgo, riesgos, cobertura, assicurazione,
   assicurazioni, rami, rischio, rischi, verzekering, verzekeringen, vakuutus, vakuutukset, forsikring,
   forsikringer]
# Small words between such a word and the name that follows it.
links:
  [of, against, gegen, de, d, du, des, contre, la, le, les, l, dus, à, au, aux, liés, del, contra, el,
   los, las, di, della, dei, contro, il, i, gli, tegen, mod]
# What may end the last word of a name, with or without a joining s.
endings:
  [versicherung, versicherungen, vers, geschäft, risiken, verzekering, verzekeringen, vakuutus,
   vakuutukset, forsikring, forsikringer]

# Other names for the whole of a kind.
same:
  motor: [motor vehicle, Kraftfahrzeug, automóviles, autos, motorrijtuig, motorkøretøj]
  motor_liability:
    [motor third party liability, motor vehicle liability, MTPL, Kraftfahrzeug-Haftpflicht,
     Autohaftpflicht, responsabilité civile automobile, RC auto, RC autos, RC automóviles,
     responsabilidad civil de automóviles, responsabilidad civil en vehículos terrestres automóviles,
     responsabilità civile auto, RC autoveicoli terrestri, WA motorrijtuigen, autoansvar,
     motoransvar]
  fire: [incendies, incendio, incendios, incendi]
  property: [property damage, damage to property, daños a los bienes, danni ai beni]
  storm: [tempêtes, tormenta, tempestad, tempesta, stormskade]
  hail: [granizo, pedrisco, grandine, hagl, haglskade, Hagelschaden, hagelschade]
  natural_perils:
    [natural forces, Elementarschaden, Elementarschäden, elementos naturales, elementi naturali]
  natural_catastrophe:
    [natural catastrophes, nat cat, Naturkatastrophen, catastrophe naturelle, catástrofes naturales,
     riesgos catastróficos, calamità naturali, catastrofi naturali, natuurrampen, naturkatastrofer]
  consequential_loss:
    [loss of profits, perte d'exploitation, pérdida de beneficios, lucro cesante, driftstab]
  forest: [forestry, Forst, forêts, forestal, skov]
  accident: [personal accident, accidentes, infortuni, ulykke, ulykkes]
  health: [Krankheit, enfermedad, salud, malattia, malattie, ziektekosten, sygdom, syge, sundhed]
  liability:
    [general liability, Allgemeine Haftpflicht, responsabilité civile générale, RC générale,
     responsabilidad civil, responsabilidad civil general, RC general, responsabilità civile,
     responsabilità civile generale, ansvar]
  pollution:
    [environmental liability, responsabilité civile pollution, RC pollution, medioambientales,
     inquinamento]
  legal_expenses: [legal protection, defensa jurídica, tutela legale, tutela giudiziaria, retshjælp]
  credit: [trade credit, Warenkredit, crédito]
  surety: [cautionnement, caución, cauzione, cauzioni]
  fidelity: [fidelity guarantee]
  marine: [marítimo]
  aviation: [aviación, aviazione, luftfart]
  space: [spatiaux]
  nuclear: [Atomanlagen, Kernanlagen, nucléaires, nucleares, nucleare, nucleari]
  terrorism: [terrorismo]
  cyber: [ciber]
  war: [guerra, krig]
  life: [vida, vita, levens, liv]
  marine/goods_in_transit:
    [goods in transit, Warentransport, Transportgüter, marchandises transportées, transporte,
     transportes, mercancías transportadas, trasporti, merci trasportate]
  liability/professional_liability:
    [Berufshaftpflicht, responsabilité civile professionnelle, RC professionnelle, RC professionale,
     beroepsaansprakelijkheid]
  liability/product_liability: [Produkthaftpflicht, RC produits, RC prodotti, productaansprakelijkheid]

# Lines that are only a part of their kind. Such a name never stands for all lines of the kind.
part:
  motor:
    [other motor, motor own damage, Sonstige Kraftfahrt, Fahrzeugvoll, Fahrzeugteil, Vollkasko, Teilkasko,
     Kfz-Kasko, corps de véhicules terrestres, corpi di veicoli terrestri]
  fire: [Feuer-Industrie, Industrie-Feuer, Landwirtschaftliche Feuer, Sonstige Feuer]
  property:
    [Sonstige Sach, other damage to property, autres dommages aux biens, otros daños a los bienes,
     altri danni ai beni, Technische]
  property/household:
    [household, homeowners, home contents, Hausrat, Verbundene Hausrat, Wohngebäude,
     Verbundene Wohngebäude, Verbundene Gebäude, Haushalt, Eigenheim, habitation, multirisque habitation,
     hogar, multirriesgo hogar, multirriesgo del hogar, inboedel, koti, indbo]
  property/theft_glass_water:
    [burglary, theft, glass, water damage, Einbruchdiebstahl, Einbruchdiebstahl und Raub,
     Einbruchdiebstahl- und Raub, Glas, Glasbruch, Leitungswasser, Leitungswasserschaden, bris de glace,
     dégâts des eaux, robo, furto, inbraak, murto, tyveri]
  consequential_loss: [Feuer-Betriebsunterbrechung]
  accident: [Allgemeine Unfall]
  liability: [Privathaftpflicht, Betriebshaftpflicht]
  marine: [marine hull, Seekasko, corps de véhicules maritimes]

# Statutory lines that join two kinds. Such a line has a kind only under a law that treats both alike.
joined:
  credit surety:
    [Kredit- und Kautionsversicherung, Kredit- und Kautions-Vers., credit and suretyship,
     credit and suretyship insurance]
  fire property:
    [Feuer- und Sachversicherung, fire and other damage to property,
     fire and other damage to property insurance, incendie et autres dommages aux biens]
  aviation space: [Luft- und Raumfahrtversicherung]
  accident health: [Unfall- und Krankenversicherung, accident and health, accident and sickness]
