"""The year-end jobs: closing one year from booked balances, and forecasting the next."""
