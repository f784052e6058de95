import pytest

from gridrel.ingest.studies.machines import read_system


@pytest.fixture(scope="session")
def nine_bus(examples):
    return read_system(examples / "risk" / "wscc9.m", examples / "risk" / "machines.csv", 60)


@pytest.fixture
def write_system(tmp_path):
    """Write MATPOWER tables and machines (bus, base_mva, H_s, xd_prime_pu, D_pu), and read them back."""

    def write(tables, machines, frequency_hz=50):
        text = "mpc.baseMVA = 100;\n"
        for name in ("bus", "gen", "branch"):
            rows = ";\n".join(" ".join(repr(float(cell)) for cell in row) for row in tables[name])
            text += f"mpc.{name} = [\n{rows}\n];\n"
        (tmp_path / "case.m").write_text(text, encoding="utf-8")
        lines = (f"G{number},{','.join(map(str, row))}\n" for number, row in enumerate(machines, 1))
        header = "machine,bus,base_mva,H_s,xd_prime_pu,D_pu\n"
        (tmp_path / "machines.csv").write_text(header + "".join(lines), encoding="utf-8")
        return read_system(tmp_path / "case.m", tmp_path / "machines.csv", frequency_hz)

    return write
