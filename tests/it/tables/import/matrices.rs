//! Matrices of demands.

use super::*;

const NAMED: &str = "A,B,1\nB,C,1";
const NUMBERED: &str = "2,3,1\n1,2,1";

/// The services between the first and second site, first and third, and second and third.
#[track_caller]
fn counts(job: Job) -> [usize; 3] {
    let services = job.done().services();
    [["A", "B", "1", "2"], ["A", "C", "1", "3"], ["B", "C", "2", "3"]].map(|[a, b, x, y]| {
        let names = [(a, b), (b, a), (x, y), (y, x)].map(|(a, b)| format!("{a}-{b} 1"));
        services.iter().filter(|service| names.contains(service)).count()
    })
}

#[test]
fn full_triangular_and_asymmetric() {
    for matrix in [
        ",A,B,C\nA,0,4,1\nB,4,0,2\nC,1,2,0",
        "from/to;A;B;C\nA;-;4;1\nB;;x;2\nC;;;9",
        ",A,B,C\nA\nB,4\nC,1,2",
        ",A,B,C\nA,0,3,1\nB,4,0,0\nC,0,2,0",
        ",C,b,A\nB,2,0,4\nA,1,4,0",
        "Plan\n\n,,A,B,C,Total\n,A,0,4,1,5\n,B,4,0,2,6\n,C,1,2,0,3\n,Total,5,6,3,14",
        ",A,B,C,Remark\nA,0,4,1,new\nB,4,0,2\nC,1,2,0,old",
        "A,B,C\nA,0,4,1\nB,4,0,2\nC,1,2,0",
        "\tA\tB\tC\nA\t\t4\t1\nB\t\t\t2\nC\t\t\t",
        "  A B C\nA 0 4 1\nB 4 0 2\nC 1 2 0",
        "  A B C\nA 0 4 1\nB   0 2\nC     0",
        "  A B C\nA   4 1\nB     2\nC",
        "  A B C\nA 0\nB 4 0\nC 1 2 0",
    ] {
        assert_eq!(counts(job(NAMED).demands(matrix)), [4, 1, 2], "{matrix}");
    }
}

#[test]
fn numbered_sites_need_no_names() {
    for matrix in [
        "0 4 1\n4 0 2\n1 2 0",
        "3\n0,4,1\n0,0,2\n0,0,0",
        "0\n4 0\n1 2 0",
        "0 4 1\n0 2\n0",
        ",1,2,3\n1,0,4,1\n2,4,0,2\n3,1,2,0",
        "1 2 3\n1 0 4 1\n2 4 0 2\n3 1 2 0",
    ] {
        assert_eq!(counts(job(NUMBERED).demands(matrix)), [4, 1, 2], "{matrix}");
    }
    job(NAMED).demands("0 4 1\n4 0 2\n1 2 0").fails("gives no order");
    job(NUMBERED).demands("0 1 1 1\n".repeat(4)).fails("a matrix of 4 rows for 3 sites");
    assert_eq!(counts(job(NUMBERED).demands("1 2 4\n1 3 1\n2 3 2").rate(1.0)), [4, 1, 2]);
}

#[test]
fn traffic_in_a_matrix() {
    let matrix = |corner| job(NAMED).demands(format!("{corner},A,B,C\nA,0,401,0.5\nB,900,0,0"));
    assert_eq!(counts(matrix("").rate(400.0)), [3, 1, 0]);
    assert_eq!(counts(matrix("Mb/s").rate(400.0)), [1, 1, 0]);
    matrix("Gb/s").fails("--channel-rate 400");
    matrix("").fails("row 2, column \"C\": \"0.5\", expected a whole number");
}

#[test]
fn a_damaged_matrix_is_refused() {
    let fails = |matrix, cause| job(NAMED).demands(matrix).fails(cause);
    fails(",A,B,D\nA,0,1,1\nB,1,0,1", "row 1: unknown site \"D\"");
    job(NUMBERED).demands("from,to,count\n,2,3\n1,2,1").fails("it is empty");
    fails(",A,B\nA,0,1\nA,1,0", "row 3: the matrix has \"A\" twice");
    fails(",sum,sum,size,size\nto,B,C,B,C\nfrom\nA,2,3,1,1", "the matrix has \"B\" twice");
    fails(",A,B,D\nA,0,1,1\nB,1,0,1\nD,1,1,0", "unknown site \"D\"");
    fails("from,D,B,C\nA,1,1,1", "unknown site \"D\"");
    fails(",A,B\nA,0,1,5\nB,1,0", "row 2: 3 values for 2 columns");
    fails(",A,B\nA,0,many\nB,1,0", "\"many\" is not a number");
    fails("A B C\nA 0 4 1\nB 4 2\nC 1 2 0", "row 3: 2 values for 3 columns");
}
