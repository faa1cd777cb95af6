"""Writes values.json, the independent values of the expression tests. Needs mpmath."""

import json
from pathlib import Path

import mpmath as mp

mp.mp.dps = 80
# A point on a cut is moved to the side from which the language takes its value.
NUDGE = mp.mpf("1e-60") * (1 + 1j)


def pair(z):
    return [float(mp.re(z)), float(mp.im(z))]


def bessel():
    arguments = [1e-6, 0.3, 2.1, 7.7, 29.9, 33.3, 812.3, 1e-3 - 2e-3j, 5.2 - 0.7j, 44 - 3j, 3 + 11j, 9j, -25j, -4.4, -38 + 1j, -6 - 2j]
    for order in [0, 1, 2 / 3, -0.5, -2 / 3, -3, 1 + 1e-9, 7.25, 30]:
        for z in arguments:
            yield [order, pair(z), *(pair(f(order, z)) for f in (mp.besselj, mp.bessely, mp.hankel1, mp.hankel2))]


def elementary():
    functions = {name: getattr(mp, name) for name in "sqrt exp log log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh".split()}
    functions["log2"] = lambda z: mp.log(z, 2)
    for name, f in functions.items():
        for z in [0.3, 2.5, -2.5, 1e-9 + 2e-9j, 0.4 - 1.3j, -3 + 0.2j, 2j, -2j]:
            at = mp.mpc(z) + NUDGE
            yield [name, pair(z), *(pair(mp.diff(f, at, n, h=mp.mpf("1e-70"), addprec=400)) for n in range(3))]


FIELDS = {
    "exp(i*k*(x*cos(pi/5) + y*sin(pi/5)))": "exp(1j*k*(x*cos(pi/5) + y*sin(pi/5)))",
    "hankel2(0, (k - 0.4*i)*r)": "hankel2(0, (k - 0.4j)*r)",
    "hankel1(-1.5, k*r)*cos(theta)": "hankel1(-1.5, k*r)*cos(theta)",
    "bessely(2, k*r)/(1 + i*x*y)": "bessely(2, k*r)/(1 + 1j*x*y)",
    "besselj(-1/3, r) + besselj(3, k*x - z)": "besselj(mpf(-1)/3, r) + besselj(3, k*x - z)",
    "exp(-i*k*r)/r": "exp(-1j*k*r)/r",
    "(2 + x)^(y + i*z) - y^-3 + (x + i*y)^2.5": "(2 + x)**(y + 1j*z) - y**-3 + (x + 1j*y)**2.5",
    "abs(x + i*y^2) + abs(x*y) + arg(x*y + i*r)": "abs(x + 1j*y**2) + abs(x*y) + arg(x*y + 1j*r)",
    "re(exp(i*x*y))*im(sin(z + i*r)) + conj(x + i*y)^2": "re(exp(1j*x*y))*im(sin(z + 1j*r)) + conj(x + 1j*y)**2",
    "atan2(x*y, r) + min(x^2, y)*max(x^3, y^2)": "atan2(x*y, r) + min(x**2, y)*max(x**3, y**2)",
    "step(x)*y^2 + sign(y)*x^2": "(x > 0)*y**2 + sign(y)*x**2",
}


def fields():
    for text, formula in FIELDS.items():

        def u(x, y, z=mp.mpf(0)):
            r, theta = mp.sqrt(x * x + y * y + z * z), mp.atan2(y, x) % (2 * mp.pi)
            return eval(formula, vars(mp) | dict(x=x, y=y, z=z, r=r, theta=theta, k=3))

        for point in [(0.3, -0.7), (-0.6, 0.45, 0.2)]:
            along = lambda n: [mp.diff(u, point, [n * (a == b) for b in range(len(point))]) for a in range(len(point))]
            yield [text, point, pair(u(*map(mp.mpf, point))), [pair(d) for d in along(1)], pair(sum(along(2)))]


tables = (f'"{rows.__name__}": [\n' + ",\n".join(map(json.dumps, rows())) + "\n]" for rows in (bessel, elementary, fields))
Path(__file__).with_name("values.json").write_text("{" + ",\n".join(tables) + "}\n")
