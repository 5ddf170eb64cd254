"""Solves a model in PySCIPOpt, plain or through dsc.to_scip, and prints the result as JSON. It needs Linux's /proc.

Usage: in-scip.py FILE CPU_SECONDS [FOLDER_OF_THE_PACKAGE]
"""

import json
import os
import sys
import threading
import time
from pathlib import Path

import pyscipopt


def cpu_seconds():
    """Of this process, and of the Node process that it has started."""
    children = Path(f"/proc/self/task/{os.getpid()}/children").read_text().split()
    ticks = [Path(f"/proc/{child}/stat").read_text().rpartition(")")[2].split()[11:13] for child in children]
    return time.process_time() + sum(int(each) for pair in ticks for each in pair) / os.sysconf("SC_CLK_TCK")


def stop_at_limit():
    """SCIP's own clock does not see Node."""
    while cpu_seconds() - started < limit:
        time.sleep(0.2)
    scip.interruptSolve()


file, limit, package = sys.argv[1], float(sys.argv[2]), sys.argv[3:]
started = cpu_seconds()
if package:
    sys.path[:0] = package
    import dsc

    scip = dsc.to_scip(file)
    threading.Thread(target=stop_at_limit, daemon=True).start()
else:
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(file)
scip.hideOutput()
scip.setParams({"timing/clocktype": 1, "limits/time": limit})
scip.optimize()
result = {
    "seconds": cpu_seconds() - started,
    "isProven": scip.getStatus() == "optimal",
    "bound": None if scip.isInfinity(abs(scip.getDualbound())) else scip.getDualbound(),
    "version": f"{scip.getMajorVersion()}.{scip.getMinorVersion()}.{scip.getTechVersion()}",
    "values": {variable.name: scip.getVal(variable) for variable in scip.getVars()} if scip.getNSols() else None,
}
print(json.dumps(result))
