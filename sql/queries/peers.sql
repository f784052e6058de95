select * exclude (source_id, row_number) from core.peers order by asset_class nulls first, peer_group;
