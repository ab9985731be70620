def render(*a): return "x"*20000
