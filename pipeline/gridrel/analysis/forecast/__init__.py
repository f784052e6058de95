"""What each asset is expected to do next. Damage and risk take their failures and chances from here."""
