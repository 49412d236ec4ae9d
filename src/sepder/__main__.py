import sys


def main() -> int:
    """The imports take a tenth of a second, in which Ctrl-C may come."""
    try:
        from sepder._cli import main as run

        return run()
    except KeyboardInterrupt:
        print("sepder: interrupted", file=sys.stderr)
        return 130


if __name__ == "__main__":
    sys.exit(main())
