"""Members without a place: their table, and the steel that they get."""

import numpy as np

TABLE = """member,kind,section_cm,combination,x_m,N_kN,Vy_kN,Vz_kN,T_kNm,My_kNm,Mz_kNm
T101,beam,30x50,SLU,0.2,0,0,150,0,-170,0
T101,,,SLU,4.2,0,0,-70,0,-10,0
T101,,,SLV,0.2,0,0,100,0,-120,0
T101,,,SLV,4.2,0,0,-40,0,0,0
P 7,column,30x50,SLU,0,800,10,-20,0,30,-15
P 7,column,30x50,SLU,3,790,10,-20,0,-30,15
P 7,column,30x50,SLV,0,500,10,-40,0,60,-15
P 7,column,30x50,SLV,3,490,10,-40,0,-60,15
"""


def steel_at(design, name, x):
    """The areas of the top and of the bottom bars that pass a section of a lone beam."""
    beam, areas = design.project.frame.structure.members[name], [0.0, 0.0]
    for bars in design.cage.by_host[name]:
        for points in bars.points if bars.role == "main" else ():
            if len(passing := np.flatnonzero(np.diff(points[:, 0] > x))):
                areas[int(points[passing[0], 2] < (beam.top + beam.bottom) / 2)] += np.pi * bars.shape.diameter**2 / 4
    return areas
