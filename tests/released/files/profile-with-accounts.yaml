format: 1
layout: {year: header}
period: {2023 restated: 2023}
skip: ["2025 Plan"]
add_up: yes
labelled_scales: yes
booking_accounts:
  - reserve: {number: 3620, name: Reserve}
    expense: {number: 6240, name: Additions}
    income: {number: 4240, name: Releases}
