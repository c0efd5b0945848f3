"""What a physicist would write: LAPACK's eigensolver under SciPy's L-BFGS-B.

Reads one JSON request on standard input, and prints JSON lines. The last line is the answer; a fit
also prints one after each evaluation, so that it can be cut short.
"""

import functools
import json
import sys
import time
import timeit
import zipfile

import numpy as np
import scipy.linalg
from scipy.optimize import minimize

# SciPy's "ev" and "evx" use QR iteration, which is several times slower than these from 8 qubits on.
DRIVERS = {"numpy": np.linalg.eigh} | {
    name: functools.partial(scipy.linalg.eigh, driver=name, check_finite=False) for name in ("evr", "evd")
}


def pauli_entries(text: str, qubits: int) -> tuple[np.ndarray, np.ndarray]:
    """The one entry in each column of a Pauli string: its row, and its value."""
    rows, values = np.zeros(1, int), np.ones(1, complex)
    letters = {int(factor[1:]): factor[0] for factor in text.split()}
    single = {"I": ([0, 1], [1, 1]), "X": ([1, 0], [1, 1]), "Y": ([1, 0], [1j, -1j]), "Z": ([0, 1], [1, -1])}
    for qubit in range(qubits):
        own_rows, own_values = single[letters.get(qubit, "I")]
        rows, values = np.add.outer(2 * rows, own_rows).ravel(), np.kron(values, own_values)
    return rows, values if values.imag.any() else values.real


def make_evaluate(terms: list[str], qubits: int):
    strings = [pauli_entries(term, qubits) for term in terms]
    columns = np.arange(2**qubits)
    dtype = np.result_type(*(values for _, values in strings))

    def evaluate(theta: np.ndarray) -> tuple[float, np.ndarray]:
        exponent = np.zeros((columns.size, columns.size), dtype)
        for weight, (rows, values) in zip(theta, strings):
            exponent[rows, columns] += weight * values
        levels, vectors = np.linalg.eigh(exponent)
        weights = np.exp(levels - levels[-1])
        state = (vectors * (weights / weights.sum())) @ vectors.conj().T
        means = [(state[columns, rows] @ values).real for rows, values in strings]
        return levels[-1] + np.log(weights.sum()), np.array(means)

    return evaluate


def say(**fields: object) -> None:
    print(json.dumps(fields), flush=True)


def fastest_driver(request: dict) -> None:
    evaluate, times = make_evaluate(request["terms"], request["qubits"]), {}
    theta = np.random.RandomState(0).standard_normal(len(request["terms"])) / request["qubits"]
    for name, driver in DRIVERS.items():
        np.linalg.eigh = driver
        times[name] = min(timeit.repeat(lambda: evaluate(theta), number=1, repeat=9 if request["qubits"] < 10 else 1))
    say(driver=min(times, key=times.get), seconds=0, finished=True)


def time_errors(request: dict) -> None:
    sys.path.insert(0, request["folder"])
    import baseline
    import oracle

    began = time.perf_counter()
    model = oracle.Model(request["terms"], request["qubits"])
    theta, errors = baseline.fit_with_errors(model, np.array(request["values"]), np.array(request["errors"]))
    say(seconds=time.perf_counter() - began, mu=(-theta).tolist(), errors=errors.tolist(), finished=True)


def time_evaluation(request: dict) -> None:
    evaluate, times = make_evaluate(request["terms"], request["qubits"]), []
    for _ in range(request["repeats"]):
        began = time.perf_counter()
        _, values = evaluate(np.array(request["theta"]))
        times.append(time.perf_counter() - began)
    say(seconds=float(np.median(times)), values=values.tolist(), finished=True)


def time_fit(request: dict) -> None:
    evaluate, targets = make_evaluate(request["terms"], request["qubits"]), np.array(request["targets"])
    progress = {"evaluations": 0, "residual": np.inf}

    def objective(theta: np.ndarray) -> tuple[float, np.ndarray]:
        log_z, values = evaluate(theta)
        progress["evaluations"] += 1
        progress["residual"] = min(progress["residual"], float(np.abs(values - targets).max()))
        say(seconds=time.perf_counter() - began, finished=False, **progress)
        return log_z - theta @ targets, values - targets

    began = time.perf_counter()
    options = {"gtol": request["tolerance"], "ftol": 0}
    minimize(objective, np.zeros(targets.size), jac=True, method="L-BFGS-B", options=options)
    say(seconds=time.perf_counter() - began, finished=True, **progress)


def time_oracle(request: dict) -> None:
    sys.path.insert(0, request["folder"])
    import oracle

    began = time.perf_counter()
    for done, row in enumerate(request["rows"], 1):
        model = oracle.Model(oracle.family(row["family"], row["qubits"]), row["qubits"])
        mu = oracle.seeded_mu(model.m, row["qubits"], 100)
        oracle.paper_losses(model, mu, row["solver"], row.get("bb", False), row["complete"])
        say(seconds=time.perf_counter() - began, rows=done, finished=done == len(request["rows"]))


def time_load(request: dict) -> None:
    from scipy.io import loadmat

    path = request["path"]
    began = time.perf_counter()
    loadmat(path) if path.endswith(".mat") else np.loadtxt(path, delimiter=",")
    say(seconds=time.perf_counter() - began, finished=True)


def time_pseudolikelihood(request: dict) -> None:
    """Newton's method on each spin's logistic regression, with no errors. The file is a zip of one table of counts and spins."""
    began = time.perf_counter()
    with zipfile.ZipFile(request["path"]) as archive:
        table = np.loadtxt(archive.open(max(archive.infolist(), key=lambda entry: entry.file_size)), delimiter=",")
    weights, spins = table[:, 0] / table[:, 0].sum(), table[:, 1:]
    couplings = np.zeros((spins.shape[1],) * 2)
    for spin, own in enumerate(couplings):
        features = spins.copy()
        features[:, spin] = 1
        while True:
            means = np.tanh(features @ own)
            gradient = features.T @ (weights * (spins[:, spin] - means))
            if np.abs(gradient).max() < 1e-8:
                break
            scaled = features * np.sqrt(weights * (1 - means**2))[:, None]
            own += np.linalg.solve(scaled.T @ scaled, gradient)
    mu = -(couplings + couplings.T) / 2
    say(seconds=time.perf_counter() - began, mu=mu.ravel().tolist(), finished=True)


def fresh_values(request: dict) -> None:
    """The values of fields and pairs, from heat-bath chains that share nothing with ours."""
    size, chains, sweeps, burn_in = request["qubits"], 8000, 700, 200
    sites = [[int(factor[1:]) for factor in term.split()] for term in request["terms"]]
    exponent = np.zeros((size + 1, size + 1), np.float32)
    for (i, *rest), mu in zip(sites, request["mu"]):
        j = rest[0] if rest else size
        exponent[i, j] = exponent[j, i] = -mu
    random, spins, moments = np.random.default_rng(0), np.ones((size + 1, chains), np.float32), 0
    for sweep in range(sweeps):
        thresholds = random.logistic(scale=0.5, size=(size, chains))
        for spin in range(size):
            spins[spin] = np.where(exponent[spin] @ spins > thresholds[spin], 1, -1)
        if sweep >= burn_in:
            moments = moments + (spins @ spins.T).astype(float) / chains / (sweeps - burn_in)
    say(seconds=0, values=[moments[i, rest[0] if rest else size] for i, *rest in sites], finished=True)


def time_chain(request: dict) -> None:
    sys.path.insert(0, request["folder"])
    import chains

    began = time.perf_counter()
    chains.thermal_values(request["terms"], np.array(request["mu"]), request["qubits"], request["beta"], 0.25, 1e-6)
    say(seconds=time.perf_counter() - began, finished=True)


def time_magnet(request: dict) -> None:
    """A fit to zero-field chi T in blocks of total Sz, or to a powder's M on 64 directions."""
    sys.path.insert(0, request["folder"])
    import magnet_baseline as magnets
    import models

    began = time.perf_counter()
    model, kelvin, measured = models.Model(request["model"]), np.array(request["T"]), np.array(request["values"])

    def residuals(values: dict) -> np.ndarray:
        if "B" in request:
            return (magnets.powder_moments(model, values, kelvin, request["B"], order=4) - measured).ravel()
        return kelvin * magnets.isotropic(model, values, magnets.sz_levels(model, values), kelvin, 0)["chi"] - measured

    found = magnets.fit(model, residuals, scatter=True).values()
    seconds = time.perf_counter() - began
    say(seconds=seconds, mu=[p["value"] for p in found], errors=[p["error"] for p in found], finished=True)


def time_xxz(request: dict) -> None:
    sys.path.insert(0, request["folder"])
    import sz_baseline

    began = time.perf_counter()
    theta, errors = sz_baseline.XxzRing(12).fit_with_errors(np.array(request["values"]), request["noise"])
    seconds = time.perf_counter() - began
    say(seconds=seconds, mu=(-theta / request["beta"]).tolist(), errors=(errors / request["beta"]).tolist(), finished=True)


def time_eigenvectors(request: dict) -> None:
    matrix = np.random.RandomState(0).standard_normal((request["size"], request["size"]))
    times = [min(timeit.repeat(lambda: solve(matrix + matrix.T), number=1, repeat=5)) for solve in DRIVERS.values()]
    say(seconds=min(times), finished=True)


def versions(_: dict) -> None:
    say(text=f"NumPy {np.__version__}, SciPy {scipy.__version__}", seconds=0, finished=True)


if __name__ == "__main__":
    asked = json.load(sys.stdin)
    # Every script here, the oracle's too, diagonalises through this name.
    np.linalg.eigh = DRIVERS[asked.get("driver", "numpy")]
    timers = {"evaluate": time_evaluation, "fit": time_fit, "errors": time_errors, "oracle": time_oracle}
    timers |= {"pseudolikelihood": time_pseudolikelihood, "fresh": fresh_values, "chain": time_chain}
    timers |= {"magnet": time_magnet, "xxz": time_xxz, "eigenvectors": time_eigenvectors}
    (timers | {"driver": fastest_driver, "load": time_load, "versions": versions})[asked["task"]](asked)
