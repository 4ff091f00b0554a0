from gaugehead.app import run

run()
