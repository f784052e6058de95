"""The nine-bus disturbance in ANDES, for the benchmark only. It runs in any interpreter that has ANDES.

Reads the job as JSON from standard input; the last line printed is the seconds and verdict of each run.
"""

import json
import sys
import time

import andes
import numpy as np

START_S = 0.01  # ANDES takes no event at time 0


def run(job, load_factors):
    system = andes.load(job["case"], setup=False, no_output=True, default_config=True)
    for machine in job["machines"]:
        generators = system.Slack if machine["bus"] in system.Slack.bus.v else system.PV
        place = generators.bus.v.index(machine["bus"])
        if machine["machine"] in job["dispatch_mw"]:
            generators.p0.v[place] = job["dispatch_mw"][machine["machine"]] / 100
        data = {"Sn": machine["base_mva"], "M": 2 * machine["H_s"], "D": machine["D_pu"], "ra": 0, "fn": 60}
        voltage = system.Bus.Vn.v[system.Bus.idx.v.index(machine["bus"])]
        where = {"bus": machine["bus"], "gen": generators.idx.v[place], "Vn": voltage}
        system.add("GENCLS", data | where | {"xd1": machine["xd_prime_pu"]})
    for place, bus in enumerate(system.PQ.bus.v):
        system.PQ.p0.v[place] *= load_factors[bus - 1]
        system.PQ.q0.v[place] *= load_factors[bus - 1]
    cleared = START_S + job["clearing_s"]
    ends = [{first, second} for first, second in zip(system.Line.bus1.v, system.Line.bus2.v, strict=True)]
    system.add("Fault", {"bus": job["fault_bus"], "tf": START_S, "tc": cleared, "xf": 1e-4})
    system.add(
        "Toggle", {"model": "Line", "dev": system.Line.idx.v[ends.index(set(job["open"]))], "t": cleared}
    )
    system.setup()
    system.TDS.config.tf, system.TDS.config.no_tqdm = START_S + 5, 1

    # Building the system is left out of ANDES's time.
    started = time.process_time()
    system.PFlow.run()
    system.TDS.run()
    seconds = time.process_time() - started
    spread = np.degrees(np.ptp(system.dae.ts.x[:, system.GENCLS.delta.a], axis=1).max())
    return {"seconds": seconds, "spread_deg": float(spread), "end_s": float(system.dae.t) - START_S}


if __name__ == "__main__":
    andes.config_logger(stream_level=50, file=False)
    jobs = json.load(sys.stdin)
    run(jobs[0], jobs[0]["load_factors"][0])  # the first run generates ANDES's code
    results = [[run(job, factors) for factors in job["load_factors"]] for job in jobs]
    print("\n" + json.dumps({"version": andes.__version__, "results": results}))
