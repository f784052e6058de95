import gridrel

SETTINGS = "observed_from = 2024-01-01\nobserved_to = 2024-03-31\n[targets]\neaf = 0.99"
EVENTS = """asset_id,capacity_mw,type,start,end
LONG,100,forced,2024-03-10 00:00,
SHORT,100,forced,2024-03-30 00:00,
SHORT,100,forced,2024-02-02 00:00,2024-02-01 00:00
SOON,300,planned,2024-04-10 00:00,2024-05-01 00:00
LATER,500,planned,2024-06-10 00:00,2024-07-01 00:00
"""


def test_each_kind_of_trouble_is_listed_most_urgent_first(make_workspace):
    items = make_workspace(SETTINGS, events=EVENTS).attention()
    assert items.select("topic", "asset_id").rows() == [
        ("quality", None), ("target", None), ("long_outage", "LONG"), ("outlook", "SOON"), ("stale", None),
    ]  # fmt: skip
    assert "22" in items["text"][2]


def test_the_demos_planted_bad_actor_is_found(demo_path):
    assert "Chornolis 4" in gridrel.Workspace(demo_path).attention().filter(topic="bad_actor")["asset_id"]
