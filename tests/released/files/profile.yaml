format: 1
sheet:
- Daten
encoding: utf-8
decimal: comma
scale: '1000'
column:
  expenses:
  - Abschlusskosten
  - Verwaltungskosten
kind:
  Agrar: hail
negative:
- claims
percent:
- market_loss_ratio
assume:
  written_premium: 1.1*earned_premium
set:
  profit_share: 60%
  de-rechversv:
    liquidation_years: '1'
