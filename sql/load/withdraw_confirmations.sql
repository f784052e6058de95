update raw.confirmations set withdrawn_utc = $now_utc
where withdrawn_utc is null and list_contains($subjects::varchar[], subject);
