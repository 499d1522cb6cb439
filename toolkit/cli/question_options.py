"""The options that say how much flows."""

import click

flow_option = click.option(
    "--flow", metavar="Q", help='Mass or volume flow: 500kg/h, "0,3 л/с", 4gpm.'
)
load_option = click.option(
    "--load", metavar="W", help="Heat load, with --delta-t: 15kW, 0.1Gcal/h."
)
delta_t_option = click.option("--delta-t", metavar="K", help="Temperature drop; K unless it says.")
