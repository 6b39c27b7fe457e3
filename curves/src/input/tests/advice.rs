//! Every flag that a refusal or a warning suggests is tried.

use super::{hints_of, parse, read, refusal, summary};

#[test]
fn every_suggestion_of_a_refusal_succeeds() {
    for (text, first) in [
        ("p,errors,frames\n0.01,5,100\n", "0.01>5e-2"),
        ("p,wrong,bits\n0.01,5,100\n", "0.01>5e-2"),
        ("p,frames,bit errors\n0.01,1000,512\n", "0.01>5e-4"),
        ("p,FE,sent\n0.01,5,100\n", "0.01>5e-2"),
        ("SNR,result\n4,1e-3\n", "4>1e-3"),
        (",BER,x\n0,1e-6,0.01\n1,1e-3,0.02\n", "0.01>1e-6 0.02>1e-3"),
        ("0 4.5 1e-3\n1 5.5 1e-6\n", "4.5>1e-3 5.5>1e-6"),
        ("# FER vs Eb/N0\n4.5 1e-3\n", "4.5>1e-3"),
        ("p,ber\n4.5,1e-3\n", "4.5>1e-3"),
        ("p,ber,frames\n0.01,1e-3,0.5\n", "0.01>1e-3"),
        ("p,ber\n0.01,oops\n0.02,1e-3\n0.03,?!\n", "0.02>1e-3"),
        ("a,,b,\nX,Y,X,Y\n4,1e-3,5,1e-4\n,,6,1e-5\n", "a: 4>1e-3 | b: 5>1e-4 6>1e-5"),
        (r#"{"datasetColl": [{"name": "a", "data": [{"x": 310, "y": 77, "value": [4, 1e-3]}]}]}"#, "4>1e-3"),
        (r#"{"0.01": {"ber": 1e-6}, "0.02": {"ber": 1e-3}}"#, "0.01>1e-6 0.02>1e-3"),
        (r#"{"seed": 1, "u": [4, 5], "v": [1e-3, 1e-6]}"#, "4>1e-3 5>1e-6"),
        ("\\addplot coordinates {(4,1e-3)};", "4>1e-3"),
        ("x = [4 5];\ny = [1e-3 1e-6];\n", "4>1e-3 5>1e-6"),
        ("snr=4 ber=1e-3\nsnr=5 ber=1e-6\n", "4>1e-3 5>1e-6"),
    ] {
        let message = refusal(text);
        let read = |hints| parse(text, &hints).unwrap_or_else(|error| panic!("{message}\n{error}\n{text}")).0;
        let all: Vec<_> = hints_of(&message).into_iter().map(read).collect();
        assert_eq!(all.first().map(|curves| summary(curves)).as_deref(), Some(first), "{message}\n{text}");
    }
}

#[test]
fn no_flag_is_suggested_where_none_helps() {
    for (text, words) in [
        ("p,frame errors,bit errors\n0.01,5,70\n", "the count of frames is missing"),
        ("p,ber,frames\n0.01,oops,5\n", "is not a number"),
        ("p,time\n0.01,12.5\n", "there is no error rate"),
        ("noise=4 loss=1e-3\nnoise=5 loss=1e-6\n", "column 1 (noise), column 2 (loss)"),
        ("p,ber,p,p\n0.01,1e-3,0.02,0.03\n", "hold the same thing"),
    ] {
        let message = refusal(text);
        assert!(message.contains(words) && hints_of(&message).is_empty(), "{message}");
    }
}

#[test]
fn the_suggestion_of_a_warning_succeeds() {
    let text = "p,ber,errors,frames\n0.01,1e-4,700,100\n";
    let hints = hints_of(&read(text).1.warnings[0]).remove(0);
    assert_eq!(parse(text, &hints).unwrap().0[0].curve.points[0].bit_errors, Some(700));
}
