"""The working paper: a run as a workbook in which every computed figure is a formula."""
