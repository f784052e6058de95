select asset_id, customers_served from core.customers_served where asset_id is not null and to_utc is null;
