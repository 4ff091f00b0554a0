from crushgauge.cli.main import run

run()
