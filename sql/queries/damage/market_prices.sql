select time_utc, price_per_mwh from core.prices order by time_utc;
