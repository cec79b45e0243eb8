"""Reading what people write: text in any usual encoding, YAML, and CSV from spreadsheets, within stated limits."""
