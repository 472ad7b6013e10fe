# What a simulated line assumes for columns that a rule set needs and a loss ratio does not give.
# The figures are synthetic: claims of 5,000 on average, and a retention of fifty times that.
# Each one that is used is reported, and an assumption for the same column overrides it.
commissions: expenses / 2
sum_insured: 10 * earned_premium
claim_count: earned_premium / 7000
claim_moment_2: "1.25e8"
claim_moment_3: "7.5e12"
retention: "250000"
free_capital: 0.5 * sum(earned_premium over lines)
risk_premium: 0.7 * earned_premium
financial_balance: "0"
other_provisions: "0"
bond_yield: "0"
largest_sum_insured: 2 * earned_premium
liability_limit: 10 * earned_premium
insured_count: "15000"
minimum_capital_requirement: 0.25 * sum(earned_premium over lines)
