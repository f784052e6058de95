insert into mart.asset_months by name from window_hours;
